// A command is one file, NAME_command.cc, which registers itself:
//
//   class GreetCommand : public Command {
//    public:
//     void Declare(Options& options) override {
//       options.Add("NAME", &name_, "Whom to greet").Required();
//       options.Add("--times", &times_, "How often").Value("N").Range(1, 10);
//     }
//     int Run() override { ...; return kExitDone; }
//    private:
//     std::string name_;
//     int times_ = 1;
//   };
//   const Registration<GreetCommand> kGreet({"greet", "Say hello", {"greet Ada --times 2"}});
#ifndef SKYGLEAN_CLI_COMMAND_H_
#define SKYGLEAN_CLI_COMMAND_H_

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "cli/options.h"

namespace skyglean::cli {

inline constexpr const char* kProgramSummary =
    "Co-simulation of UAVs that collect data from LoRa sensor clusters";

inline constexpr int kExitDone = 0;
inline constexpr int kExitFailure = 1;
inline constexpr int kExitBadInput = 2;
inline constexpr int kExitInterrupted = 130;

class Command {
 public:
  virtual ~Command() = default;

  virtual void Declare(Options& options) = 0;
  // Prints results to Out() and returns the exit status. An InputError that escapes is printed
  // and gives kExitBadInput; any other exception, or a failed write, gives kExitFailure.
  virtual int Run() = 0;
};

struct CommandInfo {
  std::string name;
  std::string summary;
  std::vector<std::string> examples;  // without the program's name
};

using CommandMaker = std::unique_ptr<Command> (*)();

struct RegisteredCommand {
  CommandInfo info;
  std::unique_ptr<Command> command;
  CommandMaker make;  // a command runs once, so a Caller needs one of its own each time
};

// In the order of --help.
const std::vector<RegisteredCommand>& Commands();

Options OptionsOf(const RegisteredCommand& entry);

void RegisterCommand(CommandInfo info, CommandMaker make);

template <typename CommandType>
struct Registration {
  explicit Registration(CommandInfo info) {
    RegisterCommand(std::move(info),
                    []() -> std::unique_ptr<Command> { return std::make_unique<CommandType>(); });
  }
};

// Prints "skyglean: warning: " and the message to standard error.
void Warn(const std::string& message);

}  // namespace skyglean::cli

#endif  // SKYGLEAN_CLI_COMMAND_H_
