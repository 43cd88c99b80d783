#ifndef SKYGLEAN_PLUGINS_BACKHAUL_SERVER_PROFILE_CALENDAR_H_
#define SKYGLEAN_PLUGINS_BACKHAUL_SERVER_PROFILE_CALENDAR_H_

#include <simgrid/forward.h>

#include <vector>

namespace skyglean::server {

namespace s4u = simgrid::s4u;

// When the platform's profiles change a host or a link. The lockstep must know that beforehand, and
// SimGrid does not tell, so a forked copy of the engine runs ahead and reports what it meets.
class ProfileCalendar {
 public:
  // The first change after SimGrid's clock, in seconds; infinite if there is none.
  double NextChangeS();

 private:
  void Scout();

  std::vector<double> changes_s_;
  bool complete_ = false;
};

}  // namespace skyglean::server

#endif  // SKYGLEAN_PLUGINS_BACKHAUL_SERVER_PROFILE_CALENDAR_H_
