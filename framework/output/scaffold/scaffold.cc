#include "output/scaffold/scaffold.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <map>
#include <stdexcept>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "core/declaration.h"
#include "core/installation.h"
#include "skyglean/registry.h"
#include "skyglean/text_file.h"
#include "skyglean/version.h"

namespace skyglean {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMaxScaffoldName = 64;

void RequireFreeName(const std::string& kind, const std::string& name) {
  if (!IsPluginName(name) || name.size() > kMaxScaffoldName) {
    throw InputError(absl::StrCat("\"", name, "\" cannot name a ", kind, ": use a letter followed ",
                                  "by letters, digits, _ or -, at most ", kMaxScaffoldName,
                                  " in all, such as my_", kind));
  }
  const Registry registry = Registry::Standard();
  if (const Registry::Entry* other = registry.Find(kind, name)) {
    throw InputError(absl::StrCat("duplicate name: the ", kind, " \"", name,
                                  "\" is already defined by ", other->library, "; choose another"));
  }
}

std::string CamelCase(const std::string& name) {
  std::string joined;
  for (const absl::string_view word :
       absl::StrSplit(name, absl::ByAnyChar("_-"), absl::SkipEmpty())) {
    joined += absl::ascii_toupper(word.front());
    joined.append(word.begin() + 1, word.end());
  }
  return joined;
}

// It ends with the kind, which no keyword, macro or other class of Skyglean does.
std::string ClassName(const std::string& kind, const std::string& name) {
  const std::string base = CamelCase(kind);
  const std::string own = CamelCase(name);
  return own != base && absl::EndsWith(own, base) ? own : own + base;
}

// CMake keeps some names for targets and keywords of its own.
std::string TargetName(const std::string& kind, const std::string& name) {
  constexpr std::array kReserved = {"all",        "clean",    "depend",        "edit_cache",
                                    "help",       "install",  "package",       "package_source",
                                    "preinstall", "skyglean", "rebuild_cache", "test"};
  const bool reserved = std::find(kReserved.begin(), kReserved.end(), name) != kReserved.end();
  return reserved ? name + "_" + kind : name;
}

// It can be imported, and does not hide a module such as `random` from the files beside it.
std::string ModuleName(const std::string& kind, const std::string& name) {
  const std::string module = absl::StrReplaceAll(name, {{"-", "_"}});
  return absl::EndsWith(module, "_" + kind) ? module : module + "_" + kind;
}

void WriteProjectFile(const fs::path& path, const std::string& text) {
  std::ofstream file(path, std::ios::binary);
  file << text;
  file.close();
  if (!file)
    throw std::runtime_error("cannot write " + path.string() + ": " + std::strerror(errno));
}

void WriteProject(const fs::path& folder, const std::map<std::string, std::string>& files) {
  std::error_code error;
  if (fs::exists(fs::symlink_status(folder, error)) &&
      !(fs::is_directory(folder, error) && fs::is_empty(folder, error))) {
    throw InputError(Location{.file = folder},
                     "already exists, and is left as it is; choose another name, or another "
                     "folder with --out");
  }
  const bool created = fs::create_directories(folder, error);
  if (error) throw std::runtime_error("cannot create " + folder.string() + ": " + error.message());
  try {
    for (const auto& [name, text] : files) WriteProjectFile(folder / name, text);
  } catch (const std::exception&) {
    for (const auto& [name, text] : files) fs::remove(folder / name, error);
    if (created) fs::remove(folder, error);
    throw;
  }
}

}  // namespace

Scaffold WriteScaffold(const std::string& kind, const std::string& name, const std::string& folder,
                       PluginLanguage language) {
  RequireFreeName(kind, name);
  const std::string version = kVersion;
  const bool python = language == PluginLanguage::kPython;
  const std::string target = python ? ModuleName(kind, name) : TargetName(kind, name);
  const std::map<std::string, std::string> values = {
      {"@name@", name},
      {"@class@", ClassName(kind, name)},
      {"@target@", target},
      {"@version@", version.substr(0, version.rfind('.'))}};

  Scaffold scaffold{.library = python ? target + ".py" : "build/lib" + target + ".so"};
  std::map<std::string, std::string> files;
  // A template is called like its file, with NAME for the name and .in at the end.
  const fs::path templates =
      fs::path(DataFolder()) / "templates" / (python ? "python_" + kind : kind);
  for (const auto& source : fs::directory_iterator(templates)) {
    files[absl::StrReplaceAll(source.path().stem().string(), {{"NAME", python ? target : name}})] =
        absl::StrReplaceAll(ReadTextFile(source.path()), values);
  }
  WriteProject(folder, files);
  for (const auto& [file, text] : files) scaffold.files.push_back(file);
  return scaffold;
}

}  // namespace skyglean
