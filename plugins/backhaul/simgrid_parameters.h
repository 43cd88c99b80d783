// The keys of `backhaul: {type: simgrid}`, and their translation into values.
#ifndef SKYGLEAN_PLUGINS_BACKHAUL_SIMGRID_PARAMETERS_H_
#define SKYGLEAN_PLUGINS_BACKHAUL_SIMGRID_PARAMETERS_H_

#include <span>
#include <string>
#include <vector>

#include "backhaul/protocol.h"
#include "backhaul/rate_schedule.h"
#include "skyglean/backhaul.h"
#include "skyglean/parameters.h"

namespace skyglean {

std::vector<Parameter> SimGridParameters();

// Each throws InputError. `uavs` are the UAVs' names.
Forwarding ReadForwarding(const Parameters& parameters);
Coverage ReadCoverage(const Parameters& parameters);
std::vector<Outage> ReadOutages(const Parameters& parameters, std::span<const std::string> uavs);
protocol::Setup ReadSetup(const Parameters& parameters, std::span<const std::string> uavs);

}  // namespace skyglean

#endif  // SKYGLEAN_PLUGINS_BACKHAUL_SIMGRID_PARAMETERS_H_
