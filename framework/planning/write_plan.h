#ifndef SKYGLEAN_PLANNING_WRITE_PLAN_H_
#define SKYGLEAN_PLANNING_WRITE_PLAN_H_

#include <iosfwd>

#include "planning/flight_plan.h"
#include "tables/table.h"

namespace skyglean {

// People get a table of the stops and one of the sorties. CSV has a row for each stop, and JSON
// nests UAVs, sorties and stops.
void WritePlan(const FlightPlan& plan, Format format, std::ostream& out);

}  // namespace skyglean

#endif  // SKYGLEAN_PLANNING_WRITE_PLAN_H_
