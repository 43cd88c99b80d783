#include <iostream>
#include <string>
#include <vector>

#include "cli/command.h"
#include "cli/common_flags.h"
#include "cli/suggestions.h"
#include "output/reference/reference.h"

namespace skyglean::cli {
namespace {

class ListCommand : public Command {
 public:
  void Declare(Options& options) override {
    options.Add("KIND", &kind_, "scenario, metric, or a kind of plugin such as policy")
        .Suggest(SuggestKinds);
    options.Add("TYPE", &type_, "One plugin, block or metric of that kind").Suggest(SuggestTypes);
    options
        .Add("--plugin", &plugins_, "Also list the plugins of this shared library or Python file")
        .Value("FILE");
    DeclareFormat(options, &format_);
  }

  int Run() override {
    Registry registry = Registry::Standard();
    for (const std::string& library : plugins_) registry.Load(library);
    WriteReference(CollectReference(registry, kind_, type_), format_, std::cout);
    return kExitDone;
  }

 private:
  std::string kind_;
  std::string type_;
  std::vector<std::string> plugins_;
  Format format_ = Format::kTable;
};

const Registration<ListCommand> kList(
    {"list",
     "Show plugins, scenario keys and metrics, with units, defaults and ranges",
     {"list policy", "list trajectory tour", "list scenario radio", "list metrics"}});

}  // namespace
}  // namespace skyglean::cli
