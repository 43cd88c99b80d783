#include "routing/fleet.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "routing/exact_fleet.h"
#include "routing/memo.h"
#include "routing/ruin_and_recreate.h"
#include "routing/shortest_order.h"
#include "routing/split.h"
#include "routing/subset_tours.h"

namespace skyglean::routing {
namespace {

constexpr int kRoundsPerStop = 300;
constexpr int kMaxRounds = 150'000;

std::vector<double> KeyOf(const Problem& problem) {
  std::vector<double> key = {static_cast<double>(problem.stops.size())};
  for (const Position& stop : problem.stops) key.insert(key.end(), {stop.x, stop.y, stop.z});
  for (const Vehicle& vehicle : problem.vehicles) {
    key.insert(key.end(),
               {vehicle.depot.x, vehicle.depot.y, vehicle.depot.z, vehicle.per_metre.time_s,
                vehicle.per_metre.energy_j, vehicle.per_sortie.time_s, vehicle.per_sortie.energy_j,
                vehicle.usable_j, vehicle.recharge_s});
    for (const Cost& hover : vehicle.hovers) key.insert(key.end(), {hover.time_s, hover.energy_j});
  }
  return key;
}

void PolishSortie(const Problem& problem, const Vehicle& vehicle, Sortie& sortie) {
  Sortie polished = PolishOrder(vehicle.depot, PositionsOf(problem.stops, sortie));
  for (int& stop : polished) stop = sortie[stop];
  sortie = std::move(polished);
}

}  // namespace

FleetPlan SearchFleetPlan(const Problem& problem) {
  std::vector<int> cycle = ShortestOrder(problem.vehicles[0].depot, problem.stops);
  std::erase_if(cycle, [&](int stop) {
    return std::any_of(problem.vehicles.begin(), problem.vehicles.end(),
                       [&](const Vehicle& vehicle) { return !vehicle.Reaches(stop); });
  });
  const int rounds = std::min(kRoundsPerStop * static_cast<int>(problem.stops.size()), kMaxRounds);
  FleetPlan plan = RuinAndRecreate(problem, SplitAmongVehicles(problem, cycle), rounds);
  for (int vehicle = 0; vehicle < std::ssize(plan); ++vehicle) {
    for (Sortie& sortie : plan[vehicle]) PolishSortie(problem, problem.vehicles[vehicle], sortie);
  }
  return plan;
}

FleetPlan PlanFleet(const Problem& problem) {
  if (problem.stops.empty()) return FleetPlan(problem.vehicles.size());
  if (problem.vehicles.size() == 1) {
    const Vehicle& vehicle = problem.vehicles[0];
    const Sortie all = ShortestOrder(vehicle.depot, problem.stops);
    if (SortieCost(problem.stops, vehicle, all).energy_j <= vehicle.usable_j) return {{all}};
  }
  static Memo<FleetPlan> memo;
  return memo.Get(KeyOf(problem), [&] {
    return problem.stops.size() <= kMaxExactStops ? PlanFleetExactly(problem)
                                                  : SearchFleetPlan(problem);
  });
}

}  // namespace skyglean::routing
