#include "trajectory/tour/steered_pilot.h"

#include <algorithm>
#include <utility>

namespace skyglean::tour {

SteeredTourPilot::SteeredTourPilot(const VehicleModel& vehicle, const Route& route,
                                   std::int64_t tours, Time end)
    : vehicle_(vehicle), tours_(tours), end_(end) {
  for (const Stop& stop : route.stops) stop_of_site_[stop.site] = &stop;
}

Position SteeredTourPilot::Begin(Random /*random*/) {
  order_.reset();
  tour_ = 0;
  above_ = nullptr;
  tour_begun_ = drained_ = false;
  return vehicle_.home();
}

bool SteeredTourPilot::AwaitsOrder(const UavState& state) const {
  return !order_ && !IsOver(state) && TakeOff(state) == state.now;
}

bool SteeredTourPilot::Next(const UavState& state, Stage& stage) {
  if (IsOver(state)) return false;
  const Time take_off = TakeOff(state);
  drained_ = false;
  if (take_off > state.now) {
    stage.legs.push_back(
        {.to = vehicle_.home(), .duration = take_off - state.now, .airborne = false});
    stage.recharges = true;
  } else if (order_.value().kind == FlightOrder::Kind::kVisit) {
    Visit(state, stage);
  } else {
    above_ != nullptr ? Land(state, stage) : Rest(state, stage);
    if (std::exchange(order_, {})->kind == FlightOrder::Kind::kEndTour) {
      stage.ends_tour = std::exchange(tour_begun_, false);
      ++tour_;
    }
  }
  return true;
}

bool SteeredTourPilot::IsOver(const UavState& state) const {
  return tour_ == tours_ || TakeOff(state) >= end_;
}

// The soonest that it can go on.
Time SteeredTourPilot::TakeOff(const UavState& state) const {
  const path::Repetition& timetable = vehicle_.settings().repetition;
  return std::max(state.now + (drained_ ? vehicle_.recharge() : 0),
                  timetable.start + tour_ * timetable.every);
}

void SteeredTourPilot::Visit(const UavState& state, Stage& stage) {
  const Stop& stop = *stop_of_site_.at(order_->site);
  const double left_j = vehicle_.LeftForHoverJ(state, stop.position);
  if (above_ != nullptr && left_j < vehicle_.HoverJ(order_->slots)) return Land(state, stage);

  // A hover that even a full battery cannot meet is cut short.
  const Time spare = vehicle_.HoverWithin(left_j);
  const auto slots = static_cast<int>(std::clamp<Time>(spare / vehicle_.slot(), 1, order_->slots));
  Time length = slots * vehicle_.slot();
  // Only the planned hover is a hover_time, which may end in a part of a slot.
  if (slots == stop.slots) length += std::clamp<Time>(spare - length, 0, vehicle_.settings().pause);
  const Time arrival = vehicle_.AddFlight(state.position, stop.position, stage.legs);
  stage.legs.push_back({.to = stop.position, .duration = length});
  stage.windows.push_back({.site = stop.site, .start = arrival, .slots = slots});
  stage.end = Stage::End::kStop;
  stage.max_hold = spare == kNever ? kNever : std::max<Time>(spare - length, 0);
  stage.continues = std::exchange(above_, &stop) == &stop;
  tour_begun_ = true;
  order_.reset();
}

void SteeredTourPilot::Land(const UavState& state, Stage& stage) {
  vehicle_.AddFlight(state.position, vehicle_.home(), stage.legs);
  stage.end = Stage::End::kDepot;
  stage.recharges = vehicle_.recharge() == 0;
  above_ = nullptr;
  drained_ = true;
}

void SteeredTourPilot::Rest(const UavState& state, Stage& stage) {
  stage.legs.push_back(
      {.to = state.position, .duration = order_->slots * vehicle_.slot(), .airborne = false});
}

}  // namespace skyglean::tour
