#ifndef SKYGLEAN_PLUGINS_TRAJECTORY_TOUR_STEERED_PILOT_H_
#define SKYGLEAN_PLUGINS_TRAJECTORY_TOUR_STEERED_PILOT_H_

#include <cstdint>
#include <map>
#include <optional>

#include "skyglean/steering.h"
#include "trajectory/tour/route.h"
#include "trajectory/tour/vehicle_model.h"

namespace skyglean::tour {

// Flies to the stops of a route in whatever order it is told. Given the route's own order, it makes
// the same stages as TourPilot.
class SteeredTourPilot final : public SteeredPilot {
 public:
  // `vehicle` and `route` must outlive the pilot. No sortie starts at or after `end`.
  SteeredTourPilot(const VehicleModel& vehicle, const Route& route, std::int64_t tours, Time end);

  Position Begin(Random random) override;
  bool AwaitsOrder(const UavState& state) const override;
  void Give(const FlightOrder& order) override { order_ = order; }
  bool Next(const UavState& state, Stage& stage) override;

 private:
  bool IsOver(const UavState& state) const;
  Time TakeOff(const UavState& state) const;
  void Visit(const UavState& state, Stage& stage);
  void Land(const UavState& state, Stage& stage);
  void Rest(const UavState& state, Stage& stage);

  const VehicleModel& vehicle_;
  std::map<int, const Stop*> stop_of_site_;
  std::int64_t tours_;
  Time end_;

  std::optional<FlightOrder> order_;  // until its last stage is made
  std::int64_t tour_ = 0;
  const Stop* above_ = nullptr;  // null at the depot
  bool tour_begun_ = false;
  bool drained_ = false;  // it has landed, and not yet recharged
};

}  // namespace skyglean::tour

#endif  // SKYGLEAN_PLUGINS_TRAJECTORY_TOUR_STEERED_PILOT_H_
