#include "cli/interruption.h"

#include <unistd.h>

#include <csignal>
#include <cstdint>
#include <ctime>

#include "cli/caller.h"
#include "cli/command.h"

namespace skyglean::cli {
namespace {

std::atomic<bool> interrupted = false;
std::atomic<std::int64_t> first_signal_ms = 0;

// mpirun and timeout may deliver one interruption twice in quick succession.
constexpr std::int64_t kInsistenceMs = 1000;

void OnInterruption(int /*signal*/) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t now_ms = std::int64_t{now.tv_sec} * 1000 + now.tv_nsec / 1'000'000;
  std::int64_t first_ms = 0;
  if (first_signal_ms.compare_exchange_strong(first_ms, now_ms)) {
    interrupted = true;
  } else if (now_ms - first_ms >= kInsistenceMs) {
    _exit(kExitInterrupted);
  }
}

}  // namespace

const std::atomic<bool>* CatchInterruption() {
  if (Caller* caller = CurrentCaller()) return caller->CatchInterruption();
  struct sigaction action {};
  action.sa_handler = OnInterruption;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
  return &interrupted;
}

}  // namespace skyglean::cli
