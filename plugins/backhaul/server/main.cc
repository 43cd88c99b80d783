// skyglean-simgrid: loads one platform, and runs replications on it. All of them start from the
// same engine with its clock at 0, because a child rewinds its memory after each, and is replaced
// if it cannot. The simgrid plugin starts this program; users do not.
#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstring>
#include <exception>
#include <stdexcept>
#include <string>
#include <vector>

#include "backhaul/protocol.h"
#include "backhaul/server/network.h"
#include "backhaul/server/platform.h"
#include "backhaul/server/snapshot.h"

namespace skyglean::server {
namespace {

using protocol::kAnswers;
using protocol::kQuestions;
using protocol::Outcome;

enum ExitStatus { kReplaceMe = 0, kStopped = 1 };

// However the plugin's process ends, the lifeline closes, and SIGIO ends this process group.
bool TieToPlugin() {
  pollfd lifeline{protocol::kLifeline, POLLIN, 0};
  return getpgrp() == getpid() && fcntl(lifeline.fd, F_SETOWN, -getpid()) == 0 &&
         fcntl(lifeline.fd, F_SETFL, O_ASYNC) == 0 && poll(&lifeline, 1, 0) == 0;
}

// Returns false if the plugin has gone.
bool RunReplication(Network& network) {
  std::string message;
  while (protocol::Receive(kQuestions, message) == Outcome::kDone) {
    const auto commands = protocol::Decode<std::vector<protocol::Command>>(message);
    if (protocol::Transmit(kAnswers, protocol::Encode(network.Obey(commands))) != Outcome::kDone) {
      break;
    }
    if (commands.back().kind == protocol::Command::Kind::kFinish) return true;
  }
  return false;
}

[[noreturn]] void RunReplications(Network& network) {
  TakeSnapshot();
  while (RunReplication(network)) {
    if (!RewindToSnapshot()) _exit(kReplaceMe);
  }
  _exit(kStopped);
}

// Returns when the plugin is done or a replication fails.
void Supervise(Network& network) {
  int status = 0;
  do {
    const pid_t child = fork();
    if (child == 0) RunReplications(network);
    if (child < 0 || waitpid(child, &status, 0) < 0) {
      throw std::runtime_error(std::string("cannot start a replication: ") + std::strerror(errno));
    }
  } while (WIFEXITED(status) && WEXITSTATUS(status) == kReplaceMe);
  if (WIFSIGNALED(status)) std::fprintf(stderr, "(%s)\n", strsignal(WTERMSIG(status)));
}

void Serve() {
  PrepareForSnapshot();
  const rlimit no_core_dumps{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_dumps);
  std::string message;
  if (!TieToPlugin() || protocol::Receive(kQuestions, message) != Outcome::kDone) {
    throw std::runtime_error(
        "this program is started by skyglean, for `backhaul: {type: simgrid}`");
  }
  // Not on the stack, so that they are rewound. They are never destroyed, because SimGrid objects
  // to the loss of activities that are under way.
  static Platform platform = LoadPlatform(protocol::Decode<protocol::Setup>(message));
  static Network network(platform);
  // SimGrid took both. Skyglean alone decides what an interrupt means.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGSEGV, SIG_DFL);
  protocol::Transmit(kAnswers, "");
  Supervise(network);
}

}  // namespace
}  // namespace skyglean::server

// It leaves by _exit, because SimGrid's clean-up is slow, and may abort after an error.
int main() {
  try {
    skyglean::server::Serve();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
  }
  _exit(skyglean::server::kStopped);
}
