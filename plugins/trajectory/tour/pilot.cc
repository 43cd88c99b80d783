#include "trajectory/tour/pilot.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace skyglean::tour {

Position TourPilot::Begin(Random random) {
  random_ = random;
  round_ = 0;
  next_ = 0;
  hovering_ = airborne_ = drained_ = false;
  stops_.Begin();
  return vehicle_.home();
}

bool TourPilot::Next(const UavState& state, Stage& stage) {
  if (hovering_) {
    const bool quiet = state.logbook != nullptr &&
                       state.Collected(stops_[next_ - 1].site).frames_heard == frames_heard_;
    if (quiet) slots_left_ = 0;
    stage.continues = true;
    Hover(state, 0, stage);
    return true;
  }
  if (airborne_) {
    stops_.OnVisited(next_ - 1, state);
    const bool goes_on =
        !EndsSortie(next_ - 1) && vehicle_.LeftForHoverJ(state, stops_[next_].position) >=
                                      vehicle_.HoverJ(DrawSlots(stops_[next_]));
    if (goes_on) {
      Visit(state, stage);
    } else {
      vehicle_.AddFlight(state.position, vehicle_.home(), stage.legs);
      Land(next_ == route_.stops.size(), stage);
    }
    return true;
  }
  if (route_.stops.empty() || round_ == orders_.rounds) return false;

  const Settings& settings = vehicle_.settings();
  const Time ready = state.now + (std::exchange(drained_, false) ? vehicle_.recharge() : 0);
  const Time take_off =
      std::max(ready, settings.repetition.start + round_ * settings.repetition.every);
  if (take_off >= orders_.end) return false;
  if (take_off > state.now) {
    stage.legs.push_back(
        {.to = vehicle_.home(), .duration = take_off - state.now, .airborne = false});
    stage.recharges = true;
  } else if (route_.passes.empty()) {
    if (next_ == 0) stops_.OnTour();
    Visit(state, stage);
  } else {
    stage = route_.passes[next_++];
    Land(next_ == route_.passes.size(), stage);
  }
  return true;
}

// Sorties are planned for whole hovers in a fixed order, so a pilot that reacts goes by its
// battery.
bool TourPilot::EndsSortie(std::size_t place) const {
  const bool reacts = orders_.stalest_first || orders_.quiet_slots;
  return reacts ? place + 1 == route_.stops.size() : route_.stops[place].ends_sortie;
}

// Keyed by the visit, so that it is the same whenever and however often it is asked for.
int TourPilot::DrawSlots(const Stop& stop) const {
  const int spread =
      std::min(static_cast<int>(std::lround(orders_.hover_variation * stop.slots)), stop.slots - 1);
  return stop.slots - spread + random_.Derive(round_).Derive(stop.site).Below(2 * spread + 1);
}

void TourPilot::Visit(const UavState& state, Stage& stage) {
  const Stop& stop = stops_[next_++];
  spare_ = vehicle_.HoverWithin(vehicle_.LeftForHoverJ(state, stop.position));
  // A draw that even a full battery cannot meet is cut short.
  slots_left_ = static_cast<int>(std::clamp<Time>(spare_ / vehicle_.slot(), 1, DrawSlots(stop)));
  Hover(state, vehicle_.AddFlight(state.position, stop.position, stage.legs), stage);
  airborne_ = true;
}

// Adds the next round of the hover, if one is left. Without until_quiet, that is all of it.
void TourPilot::Hover(const UavState& state, Time arrival, Stage& stage) {
  const Stop& stop = stops_[next_ - 1];
  const int slots = std::min(slots_left_, orders_.quiet_slots.value_or(slots_left_));
  Time length = slots * vehicle_.slot();
  if (slots > 0) {
    if (slots == slots_left_)
      length += std::clamp<Time>(spare_ - length, 0, vehicle_.settings().pause);
    stage.legs.push_back({.to = stop.position, .duration = length});
    stage.windows.push_back({.site = stop.site, .start = arrival, .slots = slots});
  }
  slots_left_ -= slots;
  if (spare_ != kNever) spare_ = std::max<Time>(spare_ - length, 0);
  hovering_ = slots_left_ > 0;
  if (hovering_) {
    frames_heard_ = state.Collected(stop.site).frames_heard;
    return;
  }
  stage.end = Stage::End::kStop;
  stage.max_hold = spare_;
}

void TourPilot::Land(bool ends_tour, Stage& stage) {
  stage.end = Stage::End::kDepot;
  stage.ends_tour = ends_tour;
  stage.recharges = vehicle_.recharge() == 0;
  airborne_ = false;
  drained_ = true;
  if (ends_tour) {
    ++round_;
    next_ = 0;
  }
}

}  // namespace skyglean::tour
