#include "backhaul/server/profile_calendar.h"

#include <simgrid/version.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <exception>
#include <limits>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <simgrid/s4u/Link.hpp>
#include <stdexcept>

#include "skyglean/units.h"

namespace skyglean::server {
namespace {

// So many take SimGrid longer than the fork that a replication needs in order to learn of more.
constexpr std::size_t kChangesPerScout = 65'536;

// In memory that is shared with the scout.
struct Report {
  std::size_t size;
  std::array<double, kChangesPerScout> changes_s;
};

// Exits with 0 if it has reported the last change of all.
[[noreturn]] void ReportChanges(Report& found) {
  close(STDERR_FILENO);  // if it aborts, so will the real engine when it gets there
  double last_s = s4u::Engine::get_clock();
  const auto report = [&](const auto& /*resource*/) {
    if (s4u::Engine::get_clock() <= last_s) return;
    last_s = s4u::Engine::get_clock();
    found.changes_s[found.size++] = last_s;
    if (found.size == kChangesPerScout) _exit(1);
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
  void* const shared =
      mmap(nullptr, sizeof(Report), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  const pid_t scout = shared != MAP_FAILED ? fork() : -1;
  if (scout < 0) throw std::runtime_error("cannot start a process to read the profiles");
  Report& found = *static_cast<Report*>(shared);
  if (scout == 0) ReportChanges(found);
  int status = 0;
  waitpid(scout, &status, 0);
  changes_s_.assign(found.changes_s.data(), found.changes_s.data() + found.size);
  munmap(shared, sizeof(Report));
  complete_ = status == 0 || changes_s_.empty();
}

}  // namespace skyglean::server
