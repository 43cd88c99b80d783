#ifndef SKYGLEAN_PLUGINS_TRAJECTORY_TOUR_PILOT_H_
#define SKYGLEAN_PLUGINS_TRAJECTORY_TOUR_PILOT_H_

#include <cstddef>
#include <cstdint>
#include <optional>

#include "skyglean/trajectory.h"
#include "trajectory/tour/route.h"
#include "trajectory/tour/stop_order.h"
#include "trajectory/tour/vehicle_model.h"

namespace skyglean::tour {

// Flies a route, one stage for each stop. It turns back early if the next stop would eat into the
// battery's reserve, and takes up the route again after a recharge.
class TourPilot final : public Pilot {
 public:
  struct Orders {
    std::int64_t rounds = 1;
    Time end = kNever;  // no sortie starts at or after it
    double hover_variation = 0;
    std::optional<int> quiet_slots = {};
    bool stalest_first = false;
  };

  // `vehicle` and `route` must outlive the pilot.
  TourPilot(const VehicleModel& vehicle, const Route& route, const Orders& orders)
      : vehicle_(vehicle),
        route_(route),
        orders_(orders),
        stops_(route.stops, orders.stalest_first) {}

  Position Begin(Random random) override;
  bool Next(const UavState& state, Stage& stage) override;

 private:
  bool EndsSortie(std::size_t place) const;
  int DrawSlots(const Stop& stop) const;
  void Visit(const UavState& state, Stage& stage);
  void Hover(const UavState& state, Time arrival, Stage& stage);
  void Land(bool ends_tour, Stage& stage);

  const VehicleModel& vehicle_;
  const Route& route_;
  Orders orders_;
  StopOrder stops_;

  Random random_;
  std::int64_t round_ = 0;
  std::size_t next_ = 0;  // of the route's stops or, when flying through, its passes
  // Of the current stop.
  bool hovering_ = false;  // another round may follow
  int slots_left_ = 0;
  Time spare_ = 0;                 // what the battery allows beyond the hover so far
  std::int64_t frames_heard_ = 0;  // before the latest round

  bool airborne_ = false;
  bool drained_ = false;  // it has landed, and not yet recharged
};

}  // namespace skyglean::tour

#endif  // SKYGLEAN_PLUGINS_TRAJECTORY_TOUR_PILOT_H_
