#include <CLI/CLI.hpp>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <deque>
#include <exception>
#include <iostream>
#include <new>
#include <string>
#include <string_view>
#include <vector>

#include "cli/command.h"
#include "cli/options.h"
#include "cli/out_of_memory.h"
#include "core/memory_limit.h"
#include "skyglean/error.h"
#include "skyglean/version.h"

namespace skyglean::cli {
namespace {

std::string ExamplesFooter(const std::vector<std::string>& examples) {
  std::string footer = examples.empty() ? "" : "Examples:";
  for (const std::string& example : examples) footer += "\n  skyglean " + example;
  return footer;
}

// One command's part of the command line.
class Subcommand {
 public:
  Subcommand(CLI::App& program, const RegisteredCommand& entry)
      : command_(*entry.command),
        app_(*program.add_subcommand(entry.info.name, entry.info.summary)),
        options_(OptionsOf(entry)) {
    app_.group("Commands")->footer(ExamplesFooter(entry.info.examples));
    // Binding those of all commands would take a fifth of the program's start.
    app_.preparse_callback([this](std::size_t /*arguments*/) {
      for (const Option& option : options_.all()) parsed_.push_back(Bind(option));
    });
  }

  bool chosen() const { return app_.parsed(); }

  int Run() {
    for (std::size_t i = 0; i < parsed_.size(); ++i) {
      const Option& option = options_.all()[i];
      if (parsed_[i]->count() == 0) continue;
      for (const std::string& text : parsed_[i]->results()) option.store(option, text);
    }
    return command_.Run();
  }

 private:
  CLI::Option* Bind(const Option& option) {
    if (option.kind == Option::Kind::kSwitch) {
      return app_.add_flag(option.name, option.help)->disable_flag_override();
    }
    CLI::Option* bound = app_.add_option(option.name, CLI::callback_t(), option.help);
    bound->type_name(option.value_name)->required(option.required);
    if (bound->nonpositional()) return bound->take_all();
    if (option.kind == Option::Kind::kRepeated) bound->expected(1, -1)->allow_extra_args();
    return bound;
  }

  Command& command_;
  CLI::App& app_;
  Options options_;
  std::vector<CLI::Option*> parsed_;
};

std::string UsageMistake(const CLI::App& program, const CLI::ParseError& error) {
  const std::vector<CLI::App*> chosen = program.get_subcommands();
  if (chosen.empty()) {
    const std::vector<std::string> unknown = program.remaining();
    return (unknown.empty() ? error.what() : "'" + unknown.front() + "' is not a command") +
           "; see skyglean --help";
  }
  const std::vector<std::string> unknown = program.remaining(true);
  return (unknown.empty() ? error.what() : "unexpected argument '" + unknown.front() + "'") +
         "; see skyglean " + chosen.front()->get_name() + " --help";
}

int ParseAndRun(int argc, char** argv) {
  CLI::App program(kProgramSummary, "skyglean");
  program.set_help_flag("-h,--help", "Print this help");
  program.set_version_flag("--version", std::string("skyglean ") + kVersion, "Print the version");
  program.require_subcommand(0, 1);
  program.get_formatter()->label("SUBCOMMAND", "COMMAND");
  program.get_formatter()->label("REQUIRED", "");
  std::deque<Subcommand> subcommands;
  for (const RegisteredCommand& entry : Commands()) subcommands.emplace_back(program, entry);
  program.footer(
      ExamplesFooter({"run paper/wakeup.yaml",
                      "run paper/wakeup.yaml --set radio.bands=4 --out results", "run --help"}));
  try {
    program.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return program.exit(request);
  } catch (const CLI::ParseError& error) {
    throw InputError(UsageMistake(program, error));
  }
  for (Subcommand& subcommand : subcommands) {
    if (subcommand.chosen()) return subcommand.Run();
  }
  std::cerr << program.help();
  return kExitBadInput;
}

int Fail(std::string_view cause, int status) {
  std::cerr << "skyglean: error: " << cause << '\n';
  return status;
}

int Main(int argc, char** argv) {
  ExplainOutOfMemory();
  try {
    const int status = ParseAndRun(argc, argv);
    if (std::cout.flush() && std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return status;
    return Fail(std::string("cannot write to standard output: ") + std::strerror(errno),
                kExitFailure);
  } catch (const InputError& error) {
    return Fail(error.what(), kExitBadInput);
  } catch (const std::bad_alloc&) {
    return Fail(kOutOfMemory, kExitFailure);
  } catch (const std::exception& error) {
    return Fail(error.what(), kExitFailure);
  } catch (...) {
    return Fail("a plugin threw something that is not a std::exception", kExitFailure);
  }
}

}  // namespace
}  // namespace skyglean::cli

int main(int argc, char** argv) { return skyglean::cli::Main(argc, argv); }
