// Any bytes either give a mission that flies a sound path, or an InputError.
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "input/missions/mission_formats.h"
#include "skyglean/error.h"
#include "skyglean/text_file.h"
#include "trajectory/path/autopilot.h"

namespace skyglean {
namespace {

void CheckFlight(const Mission& mission, Autopilot autopilot) {
  const path::MissionSettings settings = {.file = "input",
                                          .speeds = {.cruise_mps = 5},
                                          .time_available = 3600 * kOneSecond,
                                          .autopilot = autopilot};
  const path::Path flown = path::FlyMission(mission, settings).Finish();
  for (const path::Step& step : flown.steps) {
    const Leg& leg = step.leg;
    if (leg.duration < 0 || leg.to.z < 0 || !std::isfinite(Distance(leg.to, {}))) std::abort();
  }
  if (Distance(flown.Before(flown.lap_begin), flown.Before(flown.lap_end)) > 1e-3) std::abort();
}

// ParseMission tells plans, waypoint lists and Litchi's tables apart.
void FuzzMission(std::string_view bytes) {
  const Mission mission = geo::ParseMission(DecodeText(bytes, "input"), "input");
  for (const Autopilot autopilot : {Autopilot::kGeneric, Autopilot::kArduPilot, Autopilot::kPx4}) {
    CheckFlight(mission, autopilot);
  }
}

}  // namespace
}  // namespace skyglean

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    skyglean::FuzzMission({reinterpret_cast<const char*>(data), size});
  } catch (const skyglean::InputError&) {
  }
  return 0;
}
