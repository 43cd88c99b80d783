#include "cli/command.h"

#include <algorithm>
#include <array>
#include <iostream>
#include <string_view>

#include "cli/caller.h"

namespace skyglean::cli {
namespace {

// Files register in the linker's order, which is no order to read them in.
constexpr auto kHelpOrder =
    std::to_array<std::string_view>({"run", "validate", "list", "analyze", "optimize", "bench",
                                     "trace", "plan", "calibrate", "report", "merge", "new"});

std::pair<std::ptrdiff_t, std::string_view> HelpPosition(const RegisteredCommand& entry) {
  return {std::ranges::find(kHelpOrder, entry.info.name) - kHelpOrder.begin(), entry.info.name};
}

std::vector<RegisteredCommand>& MutableCommands() {
  static std::vector<RegisteredCommand> commands;
  return commands;
}

}  // namespace

const std::vector<RegisteredCommand>& Commands() { return MutableCommands(); }

Options OptionsOf(const RegisteredCommand& entry) {
  Options options;
  entry.command->Declare(options);
  return options;
}

void RegisterCommand(CommandInfo info, CommandMaker make) {
  MutableCommands().push_back({std::move(info), make(), make});
  std::ranges::sort(MutableCommands(), {}, HelpPosition);
}

void Warn(const std::string& message) {
  if (Caller* caller = CurrentCaller()) return caller->Warn(message);
  std::cerr << "skyglean: warning: " << message << '\n';
}

}  // namespace skyglean::cli
