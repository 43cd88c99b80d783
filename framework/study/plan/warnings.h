#ifndef SKYGLEAN_STUDY_PLAN_WARNINGS_H_
#define SKYGLEAN_STUDY_PLAN_WARNINGS_H_

#include <optional>
#include <string>
#include <vector>

#include "input/scenario/scenario.h"
#include "study/plan/flight_plan.h"

namespace skyglean {

// What a user should know before flying the plan.
std::vector<std::string> PlanWarnings(const FlightPlan& plan);

// Names the clusters that no UAV calls, at any point of the sweep, in a few lines. It follows each
// distinct set of flights once.
std::vector<std::string> UnvisitedWarnings(const Scenario& scenario);
// The same for one of its experiments.
std::optional<std::string> UnvisitedWarning(const Scenario& scenario, const Experiment& experiment);

}  // namespace skyglean

#endif  // SKYGLEAN_STUDY_PLAN_WARNINGS_H_
