// The part of Registry that finds and opens shared libraries.
#include <cxxabi.h>
#include <dlfcn.h>
#include <link.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <map>
#include <memory>
#include <mutex>
#include <stdexcept>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "core/installation.h"
#include "core/script.h"
#include "skyglean/registry.h"
#include "skyglean/version.h"

namespace skyglean {
namespace {

constexpr const char* kAbiSymbol = "skyglean_plugin_abi";
constexpr const char* kRegisterSymbol = "skyglean_plugin_register";

// An entry of the search path is a folder, which may be missing as in PATH, or one file. A
// folder gives only its libraries, since not every Python file is meant to be run.
std::vector<std::string> LibrariesAt(const std::filesystem::path& entry) {
  std::error_code missing;
  const bool is_plugin = entry.extension() == ".so" || entry.extension() == ".py";
  if (is_plugin && !std::filesystem::is_directory(entry, missing)) return {entry};
  std::vector<std::string> libraries;
  for (const auto& file : std::filesystem::directory_iterator(entry, missing)) {
    if (file.path().extension() == ".so") libraries.push_back(file.path());
  }
  std::sort(libraries.begin(), libraries.end());
  return libraries;
}

// The names of the libraries that an ELF file asks for.
std::vector<std::string> NeededLibraries(const std::string& file) {
  std::ifstream stream(file, std::ios::binary);
  const auto read = [&](auto& record, std::size_t offset) {
    return stream.seekg(static_cast<std::streamoff>(offset))
        .read(reinterpret_cast<char*>(&record), sizeof record)
        .good();
  };
  ElfW(Ehdr) header{};
  ElfW(Shdr) section{};
  ElfW(Shdr) names{};
  ElfW(Dyn) entry{};
  std::vector<std::string> needed;
  read(header, 0);
  for (int i = 0; i < header.e_shnum && read(section, header.e_shoff + i * sizeof section); ++i) {
    if (section.sh_type != SHT_DYNAMIC) continue;
    read(names, header.e_shoff + section.sh_link * sizeof names);
    for (std::size_t at = section.sh_offset; read(entry, at) && entry.d_tag != DT_NULL;
         at += sizeof entry) {
      if (entry.d_tag != DT_NEEDED) continue;
      stream.seekg(static_cast<std::streamoff>(names.sh_offset + entry.d_un.d_val));
      std::getline(stream, needed.emplace_back(), '\0');
    }
  }
  return needed;
}

// Before dlopen, which would bring in the other release's library, and run the constructors of both
// that and the plugin on this release's layouts.
void RequireSameLibrary(const std::string& file, const Location& where) {
  const std::string own = absl::StrCat("libskyglean.so.", kPluginAbi);
  for (const std::string& name : NeededLibraries(file)) {
    if (name == own || !name.starts_with("libskyglean.so.")) continue;
    throw InputError(where, absl::StrCat("version mismatch: built for ", name, ", but Skyglean ",
                                         kVersion, " has ", own, "; compile the plugin again"));
  }
}

// dlopen maps a file without looking at its length, and a copy that was cut short then kills the
// process. The section table comes last, so it tells.
void RequireWholeLibrary(const std::string& file, const Location& where) {
  if (!std::filesystem::is_regular_file(file)) {
    throw InputError(where, "this is not a file; name the library itself, such as libmine.so");
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw InputError(where, absl::StrCat("cannot read: ", std::strerror(errno)));
  ElfW(Ehdr) header{};
  stream.read(reinterpret_cast<char*>(&header), sizeof header);
  if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) {
    throw InputError(where,
                     "this is not a shared library; build one with skyglean_add_plugin, or "
                     "give a Python file the ending .py");
  }
  if (header.e_shoff + header.e_shnum * header.e_shentsize > std::filesystem::file_size(file)) {
    throw InputError(where, "this library is cut short; build or copy it again");
  }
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

void RequireSameAbi(void* library, const Location& where) {
  const int abi = RequireSymbol<int()>(library, kAbiSymbol, where)();
  if (abi == kPluginAbi) return;
  throw InputError(
      where, absl::StrCat("version mismatch: built for plugin interface ", abi, ", but Skyglean ",
                          kVersion, " has ", kPluginAbi, "; compile the plugin again"));
}

std::string Demangled(const std::string& symbol) {
  const std::unique_ptr<char, decltype(&std::free)> name(
      abi::__cxa_demangle(symbol.c_str(), nullptr, nullptr, nullptr), &std::free);
  return name && absl::StartsWith(symbol, "_Z") ? name.get() : symbol;
}

// Puts what dlopen said in the terms of a plugin's author.
std::string WhyNotLoaded(const std::string& complaint) {
  const std::vector<std::string> parts = absl::StrSplit(complaint, "undefined symbol: ");
  if (parts.size() == 2) {
    return absl::StrCat("missing symbol ", Demangled(parts[1]),
                        ": the plugin uses it, but nothing defines it; add its source or library "
                        "to the plugin, and compile that against Skyglean ",
                        kVersion);
  }
  if (absl::StartsWith(complaint, "libskyglean.so")) {
    return absl::StrCat("version mismatch: built for ", complaint.substr(0, complaint.find(':')),
                        ", but this is Skyglean ", kVersion, "; compile the plugin again");
  }
  return "cannot load: " + complaint;
}

// dlopen would hand back the old code, while a store would record the digest of the new file.
void RequireUnchanged(const std::string& file) {
  static std::mutex mutex;
  static std::map<std::string, std::filesystem::file_time_type> loaded;
  std::error_code missing;
  const auto written = std::filesystem::last_write_time(file, missing);
  const std::lock_guard lock(mutex);
  if (loaded.try_emplace(file, written).first->second == written) return;
  throw InputError({.file = file},
                   "this library has changed since it was loaded, and cannot be loaded twice; "
                   "restart Python, or whichever program is running Skyglean");
}

// Never closed: models built from it can live until the program ends.
void* OpenLibrary(const std::string& file, const Location& where) {
  RequireWholeLibrary(file, where);
  RequireSameLibrary(file, where);
  void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) throw InputError(where, WhyNotLoaded(dlerror()));
  RequireUnchanged(file);
  RequireSameAbi(library, where);
  return library;
}

Registry LoadBuiltInModels() {
  const std::vector<std::string> libraries = LibrariesAt(PluginFolder());
  if (libraries.empty()) {
    throw std::runtime_error("the built-in models are missing from " + PluginFolder() +
                             "; build or install Skyglean again");
  }
  Registry registry;
  for (const std::string& library : libraries) registry.Load(library);
  return registry;
}

}  // namespace

Registry Registry::Standard() {
  // Once, since declaring them takes longer than a small study does.
  static const Registry kBuiltIn = LoadBuiltInModels();
  Registry registry = kBuiltIn;
  std::ranges::for_each(registry.libraries_, RequireUnchanged);
  if (const char* search_path = std::getenv("SKYGLEAN_PLUGIN_PATH")) {
    for (const absl::string_view entry : absl::StrSplit(search_path, ':', absl::SkipEmpty())) {
      for (const std::string& library : LibrariesAt(std::string(entry))) registry.Load(library);
    }
  }
  if (ScriptHost* host = FindScriptHost()) host->AddRegistered(registry);
  return registry;
}

void Registry::Load(const std::string& path) {
  const Location where{.file = path};
  std::error_code error;
  const std::string file = std::filesystem::canonical(path, error);
  const bool is_script = path.ends_with(".py");
  if (error == std::errc::no_such_file_or_directory) {
    if (is_script) throw InputError(where, "missing file: no such Python file; correct the path");
    throw InputError(where, "missing file: no such plugin library; build it, or correct the path");
  }
  if (error) throw InputError(where, "cannot open this plugin: " + error.message());
  if (std::find(libraries_.begin(), libraries_.end(), file) != libraries_.end()) return;

  // Into a copy, so that a library that fails halfway leaves nothing behind.
  Registry extended = *this;
  extended.loading_ = file;
  try {
    if (is_script) {
      RequireScriptHost(path).Load(file, extended);
    } else {
      RequireSymbol<void(Registry&)>(OpenLibrary(file, where), kRegisterSymbol, where)(extended);
    }
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& failure) {
    throw InputError(where, absl::StrCat("the plugin failed to register: ", failure.what()));
  }
  if (!is_script && extended.entries_.size() == entries_.size()) {
    throw InputError(where, "this plugin registers nothing; use SKYGLEAN_REGISTER for each model");
  }
  entries_ = std::move(extended.entries_);
  libraries_.push_back(file);
}

}  // namespace skyglean
