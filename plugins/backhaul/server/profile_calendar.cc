#include "backhaul/server/profile_calendar.h"

#include <simgrid/version.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <exception>
#include <limits>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <simgrid/s4u/Link.hpp>
#include <stdexcept>

#include "skyglean/units.h"

namespace skyglean::server {
namespace {

constexpr int kChangesPerScout = 4096;

// Exits with 0 if it has reported the last change of all.
[[noreturn]] void ReportChanges(int pipe) {
  close(STDERR_FILENO);  // if it aborts, so will the real engine when it gets there
  double last_s = s4u::Engine::get_clock();
  int reported = 0;
  const auto report = [&](const auto& /*resource*/) {
    if (s4u::Engine::get_clock() <= last_s) return;
    last_s = s4u::Engine::get_clock();
    if (write(pipe, &last_s, sizeof last_s) < 0 || ++reported == kChangesPerScout) _exit(1);
  };
  s4u::Link::on_bandwidth_change_cb(report);
  s4u::Host::on_speed_change_cb(report);
#if SIMGRID_VERSION >= 33400
  s4u::Link::on_onoff_cb(report);
  s4u::Host::on_onoff_cb(report);
#else
  s4u::Link::on_state_change_cb(report);
  s4u::Host::on_state_change_cb(report);
#endif
  try {
    s4u::Engine::get_instance()->run_until(ToSeconds(kNever));
  } catch (const std::exception&) {
    _exit(1);
  }
  _exit(0);
}

}  // namespace

double ProfileCalendar::NextChangeS() {
  const double now_s = s4u::Engine::get_clock();
  if (!complete_ && (changes_s_.empty() || changes_s_.back() <= now_s)) Scout();
  const auto next = std::ranges::upper_bound(changes_s_, now_s);
  return next == changes_s_.end() ? std::numeric_limits<double>::infinity() : *next;
}

void ProfileCalendar::Scout() {
  std::array<int, 2> ends{};
  const pid_t scout = pipe(ends.data()) == 0 ? fork() : -1;
  if (scout < 0) throw std::runtime_error("cannot start a process to read the profiles");
  if (scout == 0) ReportChanges(ends[1]);
  close(ends[1]);
  changes_s_.clear();
  for (double time_s = 0; read(ends[0], &time_s, sizeof time_s) == sizeof time_s;) {
    changes_s_.push_back(time_s);
  }
  close(ends[0]);
  int status = 0;
  waitpid(scout, &status, 0);
  complete_ = status == 0 || changes_s_.empty();
}

}  // namespace skyglean::server
