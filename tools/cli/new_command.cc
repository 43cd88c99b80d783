#include <filesystem>
#include <iostream>
#include <optional>
#include <string>

#include "absl/strings/str_join.h"
#include "cli/command.h"
#include "core/installation.h"
#include "output/scaffold/deployment.h"
#include "output/scaffold/scaffold.h"
#include "output/tables/escape.h"
#include "skyglean/error.h"

namespace skyglean::cli {
namespace {

class NewCommand : public Command {
 public:
  void Declare(Options& options) override {
    options.Add("KIND", &kind_, "What to start").Choices({"policy", "deployment"}).Required();
    options
        .Add("NAME", &name_,
             "A policy's type in scenarios, such as my_policy; or a deployment's file of sites")
        .Required();
    options
        .Add("--out", &folder_,
             "A policy's folder, new or empty (default: NAME); or the folder for deployment.yaml "
             "(default: the working folder)")
        .Value("DIR");
    options.Add("--python", &python_, "Write the policy in Python, which needs no compiler");
  }

  int Run() override {
    if (kind_ == "deployment") {
      if (python_) throw InputError("--python applies to a policy; a deployment is a scenario");
      StartDeployment();
    } else {
      StartPlugin();
    }
    return kExitDone;
  }

 private:
  void StartDeployment() const {
    const DeploymentScaffold scaffold = WriteDeployment(name_, folder_.value_or("."));
    for (const std::string& notice : scaffold.notices) Warn(OneLine(notice));
    const std::string file = ShellWord(scaffold.file);
    std::cout << "Wrote " << scaffold.file
              << ". Edit it to match your sensors and your UAV.\n\nNext:\n"
              << "  skyglean run " << file << '\n'
              << "  skyglean optimize " << file
              << " --target 99% --metric delivery_collectable --out best\n"
              << "  skyglean plan best/optimum.yaml\n";
  }

  void StartPlugin() const {
    const std::string folder = folder_.value_or(name_);
    const Scaffold scaffold = WriteScaffold(
        kind_, name_, folder, python_ ? PluginLanguage::kPython : PluginLanguage::kCpp);
    const std::string prefix = std::filesystem::path(LibraryFile()).parent_path().parent_path();
    std::cout << "Wrote " << folder << ": " << absl::StrJoin(scaffold.files, ", ") << "\n\nNext:\n"
              << "  cd " << ShellWord(folder) << '\n';
    if (python_) {
      std::cout << "  PYTHONPATH=" << ShellWord(PythonFolder()) << " /usr/bin/python3 -m pytest\n";
    } else {
      std::cout << "  cmake -S . -B build -DCMAKE_PREFIX_PATH=" << ShellWord(prefix) << '\n'
                << "  cmake --build build\n"
                << "  ctest --test-dir build\n";
    }
    std::cout << "  skyglean run scenario.yaml\n"
              << "  skyglean bench --plugin " << scaffold.library << " --policy " << name_ << '\n';
  }

  std::string kind_;
  std::string name_;
  std::optional<std::string> folder_;
  bool python_ = false;
};

const Registration<NewCommand> kNew(
    {"new",
     "Write a working plugin project, or a scenario for a file of sites",
     {"new policy my_policy", "new policy my_policy --python", "new deployment sensors.csv"}});

}  // namespace
}  // namespace skyglean::cli
