#include "input/scenario/flight_pattern.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <stdexcept>

#include "sim/model/dry_flight.h"

namespace skyglean {
namespace {

// Counts the visits of one gateway, as far as its flight is followed.
class VisitCounter final : SiteLogbook {
 public:
  VisitCounter(const ClusterLayout& layout, const Experiment& setting, FlightPattern& pattern)
      : layout_(layout),
        slot_(setting.radio.slot),
        horizon_(setting.duration.value_or(kNever)),
        pattern_(pattern) {}

  // `steps` counts stages and windows.
  void Fly(const UavSpec& uav, std::size_t steps) {
    const std::unique_ptr<Pilot> pilot = uav.trajectory->MakePilot();
    if (pilot == nullptr) return;
    DryFlight flight(uav, *pilot, Random(0), {layout_.clusters.size(), slot_, horizon_, this});
    while (flight.Next()) {
      const Stage& stage = flight.stage();
      for (const Window& window : stage.windows) Note(window, flight.start(), stage.continues);
      end_ = flight.end();
      toured_ = toured_ || stage.ends_tour;
      steps -= std::min(steps, 1 + stage.windows.size());
      cut_short_ = steps == 0;
      if (cut_short_) return;
    }
  }

  void Stand(const StaticGatewaySpec& gateway) {
    for (const int cluster : gateway.called) Note({.site = cluster, .slots = kUnlimited}, 0, false);
  }

  Time end() const { return end_; }

  void AddVisits() const {
    const Time span = cut_short_ ? std::min(end_, horizon_) : pattern_.span;
    for (const auto& [cluster, visits] : visits_) {
      pattern_.visits_per_day[cluster] +=
          visits.count * kSecondsPerDay / ToSeconds(std::max<Time>(span, 1));
      Time& last_end = pattern_.groups[layout_.group_of[cluster]].last_end;
      last_end = std::max(last_end, cut_short_ ? horizon_ : visits.last_end);
    }
  }

 private:
  struct Visits {
    double count = 0;
    Time last_end = -1;
  };

  SiteRecord Of(int /*site*/) const override {
    pattern_.reacts = true;
    return {};
  }

  void Note(const Window& window, Time stage_start, bool continues) {
    const Time start = stage_start + window.start;
    const auto slots = static_cast<int>(std::min<Time>(window.slots, (horizon_ - start) / slot_));
    if (slots <= 0) return;
    Visits& visits = visits_[window.site];
    if (!continues || visits.last_end != start) ++visits.count;
    visits.last_end = start + slots * slot_;
    FlightPattern::Calls& calls = pattern_.groups[layout_.group_of[window.site]];
    calls.longest_window = std::max(calls.longest_window, slots);
    calls.ranged = calls.ranged || std::isfinite(window.range_m);
    pattern_.repeats = pattern_.repeats || toured_;
  }

  const ClusterLayout& layout_;
  Time slot_;
  Time horizon_;
  FlightPattern& pattern_;
  Time end_ = 0;
  std::map<int, Visits> visits_;
  bool toured_ = false;
  bool cut_short_ = false;
};

}  // namespace

FlightPattern FindFlightPattern(const ClusterLayout& layout, const std::vector<UavSpec>& uavs,
                                const Experiment& setting) {
  constexpr std::size_t kStepsOfAllUavs = 400'000;
  const std::size_t steps =
      std::max(kStepsOfAllUavs / std::max<std::size_t>(uavs.size(), 1), 8 * layout.clusters.size());
  FlightPattern pattern{.visits_per_day = std::vector<double>(layout.clusters.size()),
                        .groups = std::vector<FlightPattern::Calls>(layout.groups.size())};
  std::vector<VisitCounter> counters;
  for (const UavSpec& uav : uavs) {
    VisitCounter& counter = counters.emplace_back(layout, setting, pattern);
    try {
      counter.Fly(uav, steps);
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception&) {
      // The simulation meets the same fault, and can name the seed and the replication.
    }
    pattern.span = setting.duration.value_or(std::max(pattern.span, counter.end()));
  }
  for (const StaticGatewaySpec& gateway : layout.gateways) {
    counters.emplace_back(layout, setting, pattern).Stand(gateway);
    pattern.span = setting.duration.value_or(pattern.span);
  }
  for (const VisitCounter& counter : counters) counter.AddVisits();
  for (std::size_t cluster = 0; cluster < layout.clusters.size(); ++cluster) {
    const double rate = pattern.visits_per_day[cluster];
    if (rate == 0) continue;
    FlightPattern::Calls& calls = pattern.groups[layout.group_of[cluster]];
    calls.fewest_visits_per_day =
        calls.most_visits_per_day == 0 ? rate : std::min(calls.fewest_visits_per_day, rate);
    calls.most_visits_per_day = std::max(calls.most_visits_per_day, rate);
  }
  return pattern;
}

}  // namespace skyglean
