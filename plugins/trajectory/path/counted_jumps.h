#ifndef SKYGLEAN_PLUGINS_TRAJECTORY_PATH_COUNTED_JUMPS_H_
#define SKYGLEAN_PLUGINS_TRAJECTORY_PATH_COUNTED_JUMPS_H_

#include <cstddef>
#include <vector>

#include "trajectory/path/autopilot_rules.h"

namespace skyglean::path {

// Keeps count of a mission's jumps that are repeated a given number of times.
class CountedJumps {
 public:
  // `rules` must outlive it.
  CountedJumps(std::size_t items, AutopilotRules& rules)
      : rules_(rules), made_(items), finished_(items) {}

  // Whether the UAV, having come to the jump at this index, takes it.
  bool Takes(std::size_t index, const MissionItem& jump);

  // The same at two times only if the jumps will then do the same.
  int State() const;

 private:
  AutopilotRules& rules_;
  std::vector<int> made_;  // by item, since it last finished
  std::vector<bool> finished_;
  int unfinished_ = 0;  // the sum of made_
  int changes_ = 0;
};

}  // namespace skyglean::path

#endif  // SKYGLEAN_PLUGINS_TRAJECTORY_PATH_COUNTED_JUMPS_H_
