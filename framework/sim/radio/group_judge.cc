#include "sim/radio/group_judge.h"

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
constexpr std::size_t kFewBands = 4;

}  // namespace

void GroupJudge::Clear(int bands) {
  bands_.resize(bands);
  for (Band& band : bands_) {
    band.busy_until = 0;
    // Taken now, the room of many gateways shares a few pages of memory.
    if (bands_.size() <= kFewBands) band.entries.reserve(2);
  }
}

void GroupJudge::Prefetch(int depth) const {
  for (const Band& band : std::span(bands_).first(std::min(bands_.size(), kFewBands))) {
    if (depth == 1) PrefetchAll(band);
    if (depth == 2) PrefetchAt(band.entries.data());
  }
}

void GroupJudge::OnStart(int number, const Transmission& transmission, const Hearing& hearing) {
  const Frame& frame = transmission.frame;
  Band& band = bands_[number];
  if (frame.start >= band.busy_until) {
    band.entries.clear();
    band.sorted = 1;
    band.prune_at = kLargeGroup;
  } else if (band.entries.size() >= band.prune_at) {
    Sort(band);
    Prune(band, frame.start);
  }
  band.entries.push_back({{frame.start, frame.end, hearing.power_mw, hearing.spreading_factor},
                          transmission.id,
                          -1,
                          SenderOf(frame)});
  band.busy_until = std::max(band.busy_until, frame.end);
  band.resolved = false;
}

std::int64_t GroupJudge::Culprit(int number, const Transmission& transmission) {
  Band& band = bands_[number];
  if (band.entries.size() == 1) return -1;
  if (!band.resolved) {
    Sort(band);
    if (band.entries.size() <= kLargeGroup || Find(band, transmission).culprit < 0) {
      Resolve(band, transmission.frame.end);
    }
  }
  return Find(band, transmission).culprit;
}

// Frames that start together go by their senders, as they do in the batch engine. A UAV that
// opens a further window may be told late of frames that had not mattered to it.
void GroupJudge::Sort(Band& band) {
  std::vector<Entry>& entries = band.entries;
  if (band.sorted == entries.size()) return;
  const auto before = [](const Entry& a, const Entry& b) {
    return std::tie(a.arrival.start, a.sender, a.id) < std::tie(b.arrival.start, b.sender, b.id);
  };
  const auto fresh = entries.begin() + static_cast<std::ptrdiff_t>(band.sorted);
  if (entries.size() - band.sorted > kLargeGroup) {
    std::sort(fresh, entries.end(), before);
    std::inplace_merge(entries.begin(), fresh, entries.end(), before);
  } else {
    for (auto next = fresh; next != entries.end(); ++next) {
      for (auto one = next; one != entries.begin() && before(*one, one[-1]); --one) {
        std::iter_swap(one, one - 1);
      }
    }
  }
  band.sorted = entries.size();
}

// Keeps the earliest frame that lasts until `now`, and all that overlap it or come later. They form
// one chain.
[[gnu::noinline]] void GroupJudge::Prune(Band& band, Time now) {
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

const GroupJudge::Entry& GroupJudge::Find(const Band& band, const Transmission& transmission) {
  if (band.entries.size() <= kLargeGroup)
    return *std::ranges::find(band.entries, transmission.id, &Entry::id);
  return *std::ranges::lower_bound(
      band.entries,
      std::tuple(transmission.frame.start, SenderOf(transmission.frame), transmission.id), {},
      [](const Entry& entry) { return std::tuple(entry.arrival.start, entry.sender, entry.id); });
}

void GroupJudge::Resolve(Band& band, Time now) {
  if (band.entries.front().arrival.end < now) Prune(band, now);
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
    // Without a branch on the outcome.
    band.entries[i].culprit = band.entries[std::max(rival, 0)].id | -static_cast<int>(rival < 0);
  }
}

}  // namespace skyglean
