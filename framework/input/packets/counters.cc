#include "input/packets/counters.h"

#include <algorithm>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "input/tracks/track_repair.h"

namespace skyglean::packets {
namespace {

// In frames.
constexpr std::int64_t kNearby = 16;  // how far out of order one may come
constexpr std::int64_t kLongestUntimedGap = 1000;

// The rows of one frame, one for each gateway that heard it.
using Copies = std::span<const Record>;

std::int64_t CounterOf(Copies frame) { return *frame.front().counter; }

struct CounterRemarks {
  Occurrences restarts;
  Occurrences corrupt;
  Occurrences repeats;
};

// How one device's counter runs.
class CounterRule {
 public:
  explicit CounterRule(std::span<const Copies> frames) {
    std::vector<double> periods;
    std::int64_t highest = 0;
    for (std::size_t i = 1; i < frames.size(); ++i) {
      const std::int64_t step = CounterOf(frames[i]) - CounterOf(frames[i - 1]);
      if (step <= 0 || step > kNearby) continue;  // so that a corrupt counter does not count
      highest = std::max(highest, CounterOf(frames[i]));
      const double seconds = frames[i].front().time - frames[i - 1].front().time;
      if (IsKnown(seconds)) periods.push_back(seconds / static_cast<double>(step));
    }
    if (const double median = geo::MedianOf(periods); median > 0) period_s_ = median;
    modulus_ = std::int64_t{1} << (highest < 0x100 ? 8 : highest < 0x10000 ? 16 : 32);
    nears_the_top_ = highest >= modulus_ - modulus_ / 8;
  }

  std::int64_t Forward(Copies from, Copies to) const {
    const std::int64_t step = CounterOf(to) - CounterOf(from);
    return step >= 0 ? step : (step % modulus_ + modulus_) % modulus_;
  }

  // How many frames later `to` was sent. Unset if the counter restarted or leapt.
  std::optional<std::int64_t> Step(Copies from, Copies to) const {
    if (from.front().session != to.front().session) return std::nullopt;
    const std::int64_t step = Forward(from, to);
    const bool went_back = CounterOf(to) < CounterOf(from);
    const double by_clock = (to.front().time - from.front().time) / period_s_;
    if (!(std::abs(by_clock) < 1e9)) {
      // A restart begins near 0.
      const bool wrapped = nears_the_top_ && (step <= 2 * kNearby || CounterOf(to) > kNearby);
      if (step > kLongestUntimedGap || (went_back && !wrapped)) return std::nullopt;
      return step;
    }
    const auto agrees = [&](std::int64_t frames) {
      return std::abs(static_cast<double>(frames) - by_clock) <= 2 + 0.03 * by_clock;
    };
    // One byte can go round unseen. After a few turns, the clock would agree with any count.
    for (int turns = 1; turns <= 3 && modulus_ == 0x100 && nears_the_top_; ++turns) {
      if (agrees(step + turns * modulus_)) return step + turns * modulus_;
    }
    if (went_back) return agrees(step) || step <= kNearby ? std::optional(step) : std::nullopt;
    if (static_cast<double>(step) > 10 * by_clock + kNearby) return std::nullopt;
    return step;
  }

 private:
  std::int64_t modulus_ = 0;
  bool nears_the_top_ = false;
  double period_s_ = kUnknown;
};

// The frames of an unbroken run of the counter, by their running number.
using CounterRun = std::multimap<std::int64_t, Copies>;

std::vector<CounterRun> SplitIntoRuns(std::span<const Copies> frames, CounterRemarks& remarks) {
  const CounterRule rule(frames);
  std::vector<CounterRun> runs = {{{0, frames.front()}}};
  Copies last = frames.front();
  std::int64_t number = 0;
  for (std::size_t i = 1; i < frames.size(); ++i) {
    const Copies frame = frames[i];
    // It is out of place if one of the next two follows the last one more closely.
    const auto skips_it = [&](std::size_t later) {
      const std::int64_t step = later < frames.size() ? rule.Forward(last, frames[later]) : 0;
      return step > 0 && step <= 2 * kNearby && step < rule.Forward(last, frame) &&
             frames[later].front().session == last.front().session;
    };
    const bool leads_on = i + 1 < frames.size() && rule.Forward(frame, frames[i + 1]) <= kNearby;
    if (frame.front().session == last.front().session &&
        (skips_it(i + 1) || (!leads_on && skips_it(i + 2)))) {
      if (rule.Forward(last, frame) <= kNearby) {
        runs.back().emplace(number + rule.Forward(last, frame), frame);
      } else if (rule.Forward(frame, last) <= kNearby) {
        runs.back().emplace(number - rule.Forward(frame, last), frame);
      } else {
        remarks.corrupt.Add(frame.front().line);
      }
      continue;
    }
    if (const std::optional<std::int64_t> step = rule.Step(last, frame)) {
      number += *step;
    } else {
      remarks.restarts.Add(frame.front().line);
      runs.emplace_back();
    }
    runs.back().emplace(number, last = frame);
  }
  return runs;
}

// What a gateway would have logged of a frame that only another one heard.
Record Unheard(const Record& heard, int gateway) {
  return {.line = heard.line,
          .ends = {heard.ends[kDevice], gateway},
          .time = heard.time,
          .received = false,
          .spreading_factor = heard.spreading_factor,
          .bandwidth_hz = heard.bandwidth_hz,
          .transmit_dbm = heard.transmit_dbm,
          .places = {heard.places[kDevice], kNowhere, kNowhere}};
}

// By gateway, since one may have several antennas.
std::map<int, const Record*> BestCopies(CounterRun::const_iterator frame,
                                        CounterRun::const_iterator next, CounterRemarks& remarks) {
  std::map<int, const Record*> best;
  for (auto repeat = frame; repeat != next; ++repeat) {
    for (const Record& copy : repeat->second) {
      const auto [kept, is_new] = best.emplace(copy.ends[kGateway], &copy);
      if (is_new) continue;
      if (copy.line != kept->second->line) remarks.repeats.Add(copy.line);
      // The best of several transmissions would flatter the link.
      const bool same_transmission = !(std::abs(copy.time - kept->second->time) > 1);
      if (same_transmission && SignalPowerDbm(copy.rssi_dbm, copy.snr_db) >
                                   SignalPowerDbm(kept->second->rssi_dbm, kept->second->snr_db)) {
        kept->second = &copy;
      }
    }
  }
  return best;
}

// Every gateway that heard some of the run is taken to have listened to all of it.
void AddRun(const CounterRun& run, Records& records, CounterRemarks& remarks) {
  std::set<int> gateways;
  for (const auto& [number, copies] : run) {
    for (const Record& copy : copies) gateways.insert(copy.ends[kGateway]);
  }
  records.CheckRoom(gateways.size() * (run.rbegin()->first - run.begin()->first + 1),
                    run.rbegin()->second.front().line);
  for (auto frame = run.begin(); frame != run.end();) {
    const auto next = run.upper_bound(frame->first);
    const Record& first = frame->second.front();
    std::map<int, const Record*> best = BestCopies(frame, next, remarks);
    for (const int gateway : gateways) {
      records.Add(best.contains(gateway) ? *best[gateway] : Unheard(first, gateway));
    }
    const std::int64_t gap = next == run.end() ? 0 : next->first - frame->first;
    for (std::int64_t step = 1; step < gap; ++step) {
      for (const int gateway : gateways) {
        Record lost = Unheard(first, gateway);
        lost.time += (next->second.front().time - first.time) * static_cast<double>(step) /
                     static_cast<double>(gap);
        lost.places[kDevice] = kNowhere;
        records.Add(lost);
      }
    }
    frame = next;
  }
}

// Many exports have the newest row first.
void PutInOrder(std::span<Record> rows) {
  int rises = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (rows[i].counter != rows[i - 1].counter) {
      rises += rows[i].counter > rows[i - 1].counter ? 1 : -1;
    }
  }
  if (rises < 0) std::ranges::reverse(rows);
  if (std::ranges::all_of(rows, IsKnown, &Record::time)) {
    std::ranges::stable_sort(rows, {}, &Record::time);
  }
}

// Whether the gateways' rows tell of the same frames. If not, each is an experiment of its own,
// perhaps with its own clock.
bool GatewaysShareFrames(std::span<const Record> rows) {
  std::vector<Record> ordered(rows.begin(), rows.end());
  PutInOrder(ordered);
  std::size_t shared = 0;
  std::size_t changes = 0;
  std::size_t leaps = 0;
  for (std::size_t i = 1; i < ordered.size(); ++i) {
    if (ordered[i].ends == ordered[i - 1].ends) continue;
    ++changes;
    if (ordered[i].counter == ordered[i - 1].counter) ++shared;
    if (ordered[i].counter < ordered[i - 1].counter) ++leaps;
  }
  return 10 * shared > changes && 20 * leaps < changes;
}

int DeviceOf(const Record& record) { return record.ends[kDevice]; }
std::array<int, 2> LinkOf(const Record& record) { return record.ends; }

}  // namespace

Losses AddLostFrames(Records& records) {
  std::vector<Record>& rows = records.rows;
  const auto has_counter = [](const Record& record) { return record.counter.has_value(); };
  // A few rows without a reading do not show that the log has a row for every lost frame.
  const bool listed = !std::ranges::all_of(rows, &Record::received) &&
                      (records.lists_fates || !std::ranges::all_of(rows, has_counter));
  if (listed || std::ranges::none_of(rows, has_counter)) {
    std::ranges::stable_sort(rows, {}, LinkOf);
    Occurrences gaps;
    for (std::size_t i = 1; i < rows.size(); ++i) {
      if (rows[i].ends != rows[i - 1].ends || !rows[i - 1].counter) continue;
      if (rows[i].counter > *rows[i - 1].counter + 1) gaps.Add(rows[i].line);
    }
    records.Warn(gaps,
                 "the counter skips frames that are not listed as lost, and they are left out; "
                 "--column received=none counts them");
    return listed || records.lists_fates ? Losses::kListed : Losses::kUnseen;
  }
  if (const auto bare = std::ranges::find_if_not(rows, has_counter); bare != rows.end()) {
    records.Fail(bare->line, "the row has no frame counter; fill it in, or remove the row");
  }
  std::vector<Record> heard = std::exchange(rows, {});
  std::ranges::stable_sort(heard, {}, DeviceOf);
  CounterRemarks remarks;
  const auto add_stream = [&](std::span<Record> stream) {
    PutInOrder(stream);
    std::vector<Copies> frames;
    ForEachRun(
        stream, [](const Record& record) { return std::pair(record.session, record.counter); },
        [&](Copies frame) { frames.push_back(frame); });
    for (const CounterRun& run : SplitIntoRuns(frames, remarks)) AddRun(run, records, remarks);
  };
  ForEachRun(std::span(heard), DeviceOf, [&](std::span<Record> of_device) {
    if (records.one_clock || GatewaysShareFrames(of_device)) return add_stream(of_device);
    std::ranges::stable_sort(of_device, {}, LinkOf);
    ForEachRun(of_device, LinkOf, add_stream);
  });
  if (heard.size() >= 20 &&
      remarks.restarts.count + remarks.corrupt.count > std::ssize(heard) / 4) {
    records.Fail(std::max(remarks.restarts.first_line, remarks.corrupt.first_line),
                 "the frame counter is out of step in more than a quarter of the rows; if the log "
                 "has several devices, name their column with --column device=HEADING, and if it "
                 "is no counter, give --column counter=none");
  }
  records.Warn(remarks.restarts, "the frame counter restarts or leaps, so no loss is counted here");
  records.Warn(remarks.corrupt, "a frame with a corrupt counter counts as lost");
  records.Warn(remarks.repeats, "a frame that is logged again counts once");
  std::ranges::stable_sort(rows, {}, LinkOf);
  return Losses::kFromCounters;
}

}  // namespace skyglean::packets
