// The commands that the package has besides those of the program.
#ifndef SKYGLEAN_PYTHON_EXTENSION_OWN_COMMANDS_H_
#define SKYGLEAN_PYTHON_EXTENSION_OWN_COMMANDS_H_

#include <memory>
#include <string>
#include <vector>

#include "cli/command.h"
#include "sim/model/metrics.h"

namespace skyglean::python {

// As in ReplicationValues.
using Samples = std::vector<std::vector<Sample>>;

// One of the program's commands, or
//   load           which prints the results that DIR stores, and writes nothing
//   replications   which prints the rows of a run without their estimates, and fills `samples`
std::unique_ptr<cli::Command> MakeCommand(const std::string& name, Samples& samples);

}  // namespace skyglean::python

#endif  // SKYGLEAN_PYTHON_EXTENSION_OWN_COMMANDS_H_
