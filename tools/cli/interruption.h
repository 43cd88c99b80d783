#ifndef SKYGLEAN_CLI_INTERRUPTION_H_
#define SKYGLEAN_CLI_INTERRUPTION_H_

#include <atomic>

namespace skyglean::cli {

// From now on Ctrl-C and SIGTERM only set the flag, so that work can be kept. If the user insists a
// second or more later, the program ends at once with kExitInterrupted.
const std::atomic<bool>* CatchInterruption();

}  // namespace skyglean::cli

#endif  // SKYGLEAN_CLI_INTERRUPTION_H_
