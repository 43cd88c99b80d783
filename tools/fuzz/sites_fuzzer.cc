// Any bytes either give sound sites, or an InputError.
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

#include "input/sites/grouping.h"
#include "input/sites/sites.h"
#include "skyglean/error.h"

namespace skyglean {
namespace {

void FuzzSites(const std::string& text) {
  std::vector<Position> positions;
  for (const SiteList::Entry& entry : geo::ParseSites(text, "sites").entries) {
    if (entry.name.empty() || !std::isfinite(Distance(entry.position, {}))) std::abort();
    positions.push_back(entry.position);
  }
  constexpr double kRadiusM = 50;
  std::size_t grouped = 0;
  for (const geo::Group& group : geo::GroupWithin(positions, kRadiusM)) {
    for (const int member : group.members) {
      if (!(GroundDistance(positions[member], group.center) < kRadiusM + 1e-3)) std::abort();
      ++grouped;
    }
  }
  if (grouped != positions.size()) std::abort();
}

}  // namespace
}  // namespace skyglean

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    skyglean::FuzzSites({reinterpret_cast<const char*>(data), size});
  } catch (const skyglean::InputError&) {
  }
  return 0;
}
