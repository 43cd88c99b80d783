#ifndef SKYGLEAN_PLANNING_WARNINGS_H_
#define SKYGLEAN_PLANNING_WARNINGS_H_

#include <string>
#include <vector>

#include "planning/flight_plan.h"
#include "scenario/scenario.h"

namespace skyglean {

// What a user should know before flying the plan.
std::vector<std::string> PlanWarnings(const FlightPlan& plan);

// Names the clusters that no UAV calls, at any point of the sweep, in a few lines. It follows each
// distinct set of flights once.
std::vector<std::string> UnvisitedWarnings(const Scenario& scenario);

}  // namespace skyglean

#endif  // SKYGLEAN_PLANNING_WARNINGS_H_
