#ifndef SKYGLEAN_INPUT_SITES_GROUPING_H_
#define SKYGLEAN_INPUT_SITES_GROUPING_H_

#include <span>
#include <vector>

#include "skyglean/units.h"

namespace skyglean::geo {

struct Group {
  Position center;           // of the smallest circle around the members
  std::vector<int> members;  // indices, in rising order
};

// Puts each position into one group, at most `radius_m` from its centre. The method is greedy: it
// finds few groups, not always the fewest. They do not depend on the order of the positions, and
// are listed by their first members.
std::vector<Group> GroupWithin(std::span<const Position> positions, double radius_m);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_SITES_GROUPING_H_
