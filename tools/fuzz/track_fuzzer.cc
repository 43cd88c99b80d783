// Any bytes either give a sound track, or an InputError.
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "input/tracks/track.h"
#include "skyglean/error.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    skyglean::Time previous = 0;
    for (const skyglean::Track::Fix& fix :
         skyglean::geo::ParseTrack({reinterpret_cast<const char*>(data), size}, "track").fixes) {
      if (fix.time < previous || fix.position.z < 0) std::abort();
      if (!std::isfinite(Distance(fix.position, {}))) std::abort();
      previous = fix.time;
    }
  } catch (const skyglean::InputError&) {
  }
  return 0;
}
