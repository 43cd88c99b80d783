#include <algorithm>
#include <cstdint>
#include <deque>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "absl/strings/str_format.h"
#include "skyglean/mission.h"
#include "skyglean/plugin.h"
#include "skyglean/steering.h"
#include "skyglean/trajectory.h"
#include "trajectory/tour/pilot.h"
#include "trajectory/tour/route.h"
#include "trajectory/tour/settings.h"
#include "trajectory/tour/steered_pilot.h"
#include "trajectory/tour/vehicle_model.h"

namespace skyglean::tour {
namespace {

class Tour final : public Trajectory, public Exportable, public Steerable {
 public:
  explicit Tour(const Parameters& parameters) : settings_(parameters) {}

  void Prepare(const Survey& survey) override {
    settings_.FitToSlot(survey.slot);
    // The first tour shares the sites out among all, and each later one takes that from the last.
    const Tour* earlier = nullptr;
    for (int uav = survey.self - 1; uav >= 0 && earlier == nullptr; --uav) {
      earlier = TourOf(survey.fleet[uav]);
    }
    place_ = earlier == nullptr ? 0 : earlier->place_ + 1;
    assignments_ = earlier == nullptr ? AssignAll(survey) : earlier->assignments_;
    vehicle_.emplace(settings_, survey.fleet[survey.self], survey);
    end_ = survey.duration.value_or(kNever);
    route_ = PlanRoute(*vehicle_, assignments_->at(place_), survey);
    CheckTimetable();
  }

  std::unique_ptr<Pilot> MakePilot() const override {
    return std::make_unique<TourPilot>(
        *vehicle_, route_,
        TourPilot::Orders{rounds(), end_, settings_.hover_variation, settings_.quiet_slots,
                          settings_.stalest_first});
  }

  std::unique_ptr<Pilot> MakeNominalPilot() const override {
    return std::make_unique<TourPilot>(*vehicle_, route_, TourPilot::Orders{});
  }

  std::unique_ptr<SteeredPilot> MakeSteeredPilot() const override {
    const auto refuse_if = [&](bool set, const char* key) {
      if (!set) return;
      settings_.parameters.Fail(key,
                                "an agent that steers this UAV chooses each stop and hover itself, "
                                "so this would have no effect; remove it");
    };
    refuse_if(settings_.hover == HoverRule::kNone, "hover");
    refuse_if(settings_.hover_variation > 0, "hover_variation");
    refuse_if(settings_.quiet_slots.has_value(), "until_quiet");
    refuse_if(settings_.stalest_first, "order");
    if (route_.stops.empty()) {
      settings_.parameters.Fail(
          "", "the other UAVs leave this one no cluster to visit; list some under \"clusters\"");
    }
    return std::make_unique<SteeredTourPilot>(*vehicle_, route_, rounds(), end_);
  }

  std::vector<FlightOrder> PlannedOrders() const override {
    using enum FlightOrder::Kind;
    std::vector<FlightOrder> orders;
    for (const Stop& stop : route_.stops) {
      orders.push_back({kVisit, stop.site, stop.slots});
      if (stop.ends_sortie)
        orders.push_back({&stop == &route_.stops.back() ? kEndTour : kRecharge});
    }
    return orders;
  }

  bool knows_terrain() const override { return true; }

  // Without a climb rate, the UAV's home is in the air above the depot.
  double home_height_m() const override {
    return settings_.climb_mps ? vehicle_->depot_height_m()
                               : settings_.depot.value_or(Position()).z;
  }

  bool reacts() const override { return settings_.quiet_slots || settings_.stalest_first; }

 private:
  std::int64_t rounds() const {
    if (settings_.repetition.flights) return *settings_.repetition.flights;
    return std::numeric_limits<std::int64_t>::max();
  }

  static const Tour* TourOf(const Aircraft& aircraft) {
    return dynamic_cast<const Tour*>(aircraft.trajectory);
  }

  static std::shared_ptr<const std::vector<Assignment>> AssignAll(const Survey& survey) {
    std::deque<Settings> settings;  // of tours that are not prepared yet
    std::vector<VehicleModel> fleet;
    for (const Aircraft& aircraft : survey.fleet) {
      const Tour* tour = TourOf(aircraft);
      if (tour == nullptr) continue;
      settings.emplace_back(tour->settings_).FitToSlot(survey.slot);
      fleet.emplace_back(settings.back(), aircraft, survey);
    }
    return std::make_shared<std::vector<Assignment>>(AssignSites(fleet, survey));
  }

  void CheckTimetable() const {
    const Parameters& parameters = settings_.parameters;
    if (settings_.repetition.start >= end_) {
      parameters.Fail(
          "start",
          absl::StrFormat("the scenario ends at %g s, before the first take-off", ToSeconds(end_)));
    }
    if (settings_.repetition.flights == 1) return;
    if (!settings_.repetition.flights && end_ == kNever) {
      parameters.Fail(parameters.Has("repeat") ? "repeat" : "every",
                      "the tour repeats for ever; give the scenario a duration, or the tour a "
                      "number in repeat");
    }
    const double recharge_s = route_.stops.empty() ? 0 : ToSeconds(vehicle_->recharge());
    const double turnaround_s = route_.duration_s + recharge_s;
    const double every_s =
        settings_.repetition.every > 0 ? ToSeconds(settings_.repetition.every) : turnaround_s;
    if (every_s < turnaround_s * (1 - 1e-9)) {
      parameters.Fail("every",
                      absl::StrFormat("a tour takes %g s and the recharge after it %g s, so one "
                                      "cannot start every %g s; allow at least %g s",
                                      route_.duration_s, recharge_s, every_s, turnaround_s));
    }
    if (end_ == kNever && *settings_.repetition.flights * every_s > kMaxMissionS) {
      parameters.Fail("repeat",
                      absl::StrFormat("%d tours, one every %g s, last more than %g s",
                                      *settings_.repetition.flights, every_s, kMaxMissionS));
    }
  }

  Settings settings_;
  int place_ = 0;                                               // among the UAVs that tour
  std::shared_ptr<const std::vector<Assignment>> assignments_;  // by place
  std::optional<VehicleModel> vehicle_;
  Route route_;
  Time end_ = kNever;
};

SKYGLEAN_REGISTER(Tour, {.type = "tour",
                         .help = "Visits clusters from a depot, and returns there to recharge",
                         .parameters = Settings::Declare()});

}  // namespace
}  // namespace skyglean::tour
