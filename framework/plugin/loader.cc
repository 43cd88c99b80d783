// The part of Registry that finds and opens shared libraries.
#include <dlfcn.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "plugin/installation.h"
#include "skyglean/registry.h"
#include "skyglean/version.h"

namespace skyglean {
namespace {

std::vector<std::string> LibrariesIn(const std::string& folder) {
  std::vector<std::string> libraries;
  std::error_code missing;
  for (const auto& file : std::filesystem::directory_iterator(folder, missing)) {
    if (file.path().extension() == ".so") libraries.push_back(file.path());
  }
  std::sort(libraries.begin(), libraries.end());
  return libraries;
}

template <typename Function>
Function* RequireSymbol(void* library, const char* name, const Location& where) {
  void* symbol = dlsym(library, name);
  if (symbol == nullptr) {
    throw InputError(where, absl::StrCat("missing symbol ", name,
                                         ": this is not a Skyglean plugin; its source must include "
                                         "skyglean/plugin.h and use SKYGLEAN_REGISTER"));
  }
  return reinterpret_cast<Function*>(symbol);
}

}  // namespace

Registry Registry::Standard() {
  std::vector<std::string> folders = {PluginFolder()};
  if (const char* search_path = std::getenv("SKYGLEAN_PLUGIN_PATH")) {
    for (const auto folder : absl::StrSplit(search_path, ':', absl::SkipEmpty())) {
      folders.emplace_back(folder);
    }
  }
  Registry registry;
  for (const std::string& folder : folders) {
    for (const std::string& library : LibrariesIn(folder)) registry.Load(library);
  }
  return registry;
}

void Registry::Load(const std::string& path) {
  const Location where{.file = path};
  std::error_code error;
  const std::string file = std::filesystem::canonical(path, error);
  if (error) throw InputError(where, "cannot open this plugin: " + error.message());
  if (std::find(libraries_.begin(), libraries_.end(), file) != libraries_.end()) return;

  // Never closed: models built from it can live until the program ends.
  void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) throw InputError(where, absl::StrCat("cannot load: ", dlerror()));
  const int abi = RequireSymbol<int()>(library, "skyglean_plugin_abi", where)();
  if (abi != kPluginAbi) {
    throw InputError(
        where, absl::StrCat("version mismatch: built for plugin interface ", abi, ", but Skyglean ",
                            kVersion, " has ", kPluginAbi, "; compile the plugin again"));
  }
  // Into a copy, so that a library that fails halfway leaves nothing behind.
  Registry extended = *this;
  extended.loading_ = file;
  RequireSymbol<void(Registry&)>(library, "skyglean_plugin_register", where)(extended);
  entries_ = std::move(extended.entries_);
  libraries_.push_back(file);
}

}  // namespace skyglean
