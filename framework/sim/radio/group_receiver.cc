#include "sim/radio/group_receiver.h"

#include <algorithm>
#include <stdexcept>
#include <tuple>

#include "core/pool.h"
#include "core/prefetch.h"

namespace skyglean {
namespace {

// In a larger group, a frame that is already lost is not judged again. Nearly all are, so overload
// costs a few judgements for each frame rather than one for each of its rivals.
constexpr std::size_t kLargeGroup = 24;

}  // namespace

void GroupReceiver::Clear() {
  for (Band& band : bands_) band.busy_until = 0;
}

void GroupReceiver::Prefetch(int depth) const {
  constexpr std::size_t kFewBands = 4;
  if (depth == 0) return PrefetchAll(*this);
  for (const Band& band : std::span(bands_).first(std::min(bands_.size(), kFewBands))) {
    if (depth == 1) PrefetchAll(band);
    if (depth == 2) PrefetchAt(band.entries.data());
  }
}

void GroupReceiver::OnStart(const Signal& signal) {
  Band& band = bands_[signal.band];
  if (signal.start >= band.busy_until) {
    band.entries.clear();
    band.sorted = 1;
    band.prune_at = kLargeGroup;
  } else if (band.entries.size() >= band.prune_at) {
    Sort(band);
    Prune(band, signal.start);
  }
  band.entries.push_back({{signal.start, signal.end, signal.power_mw, signal.spreading_factor},
                          signal.id,
                          -1,
                          signal.sender});
  band.busy_until = std::max(band.busy_until, signal.end);
  band.resolved = false;
}

void GroupReceiver::OnEnd(const Signal& signal, bool wanted, Verdicts& verdicts) {
  if (!wanted) return;
  Band& band = bands_[signal.band];
  if (band.entries.size() == 1) return verdicts.Receive(signal);
  Sort(band);
  if (!band.resolved && (band.entries.size() <= kLargeGroup || Find(band, signal).culprit < 0)) {
    Resolve(band, signal.end);
  }
  const std::int64_t culprit = Find(band, signal).culprit;
  if (culprit < 0) return verdicts.Receive(signal);
  verdicts.Lose(signal, culprit);
}

// Frames that start together go by their senders, as they do in the batch engine. A UAV that
// opens a further window may be told late of frames that had not mattered to it.
void GroupReceiver::Sort(Band& band) {
  std::vector<Entry>& entries = band.entries;
  if (band.sorted == entries.size()) return;
  auto first = entries.begin() + band.sorted;
  Time start = kNever;
  for (const Entry& entry : std::span(first, entries.end()))
    start = std::min(start, entry.arrival.start);
  while (first != entries.begin() && first[-1].arrival.start >= start) --first;
  const auto before = [](const Entry& a, const Entry& b) {
    return std::tie(a.arrival.start, a.sender, a.id) < std::tie(b.arrival.start, b.sender, b.id);
  };
  if (!std::is_sorted(first, entries.end(), before)) std::sort(first, entries.end(), before);
  band.sorted = entries.size();
}

// Keeps the earliest frame that lasts until `now`, and all that overlap it or come later. They form
// one chain.
void GroupReceiver::Prune(Band& band, Time now) {
  std::vector<Entry>& entries = band.entries;
  const auto earliest =
      std::ranges::find_if(entries, [now](const Entry& entry) { return entry.arrival.end >= now; });
  entries.erase(std::remove_if(entries.begin(), earliest,
                               [since = earliest->arrival.start](const Entry& entry) {
                                 return entry.arrival.end <= since;
                               }),
                earliest);
  band.sorted = entries.size();
  band.prune_at = 2 * entries.size() + kLargeGroup;
}

const GroupReceiver::Entry& GroupReceiver::Find(const Band& band, const Signal& signal) {
  if (band.entries.size() <= kLargeGroup)
    return *std::ranges::find(band.entries, signal.id, &Entry::id);
  return *std::ranges::lower_bound(
      band.entries, std::tuple(signal.start, signal.sender, signal.id), {},
      [](const Entry& entry) { return std::tuple(entry.arrival.start, entry.sender, entry.id); });
}

void GroupReceiver::Resolve(Band& band, Time now) {
  Prune(band, now);
  band.resolved = true;
  const std::size_t size = band.entries.size();
  if (size == 1) return;
  Arrival* group = Scratch(group_, size);
  for (std::size_t i = 0; i < size; ++i) group[i] = band.entries[i].arrival;
  reception_.Resolve({group, size});
  for (std::size_t i = 0; i < size; ++i) {
    const int rival = group[i].destroyed_by;
    if (rival >= static_cast<int>(size)) {
      throw std::runtime_error("the reception model blamed a frame that is not in its group");
    }
    band.entries[i].culprit = rival < 0 ? -1 : band.entries[rival].id;
  }
}

}  // namespace skyglean
