#include "core/script.h"

#include <dlfcn.h>

#include <atomic>
#include <filesystem>

#include "core/installation.h"

namespace skyglean {
namespace {

std::atomic<ScriptHost*> script_host = nullptr;

// Returns why it failed, if it did.
std::string StartInterpreter() {
  const std::filesystem::path path =
      std::filesystem::path(PluginFolder()).parent_path() / "python.so";
  if (!std::filesystem::exists(path)) {
    return "this Skyglean was built without Python; install python3-dev and pybind11-dev, and "
           "build it again";
  }
  // Global, because NumPy's extensions look for the interpreter's symbols there.
  void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* entry = library == nullptr ? nullptr : dlsym(library, "SkygleanStartPython");
  if (entry == nullptr) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): it is per thread
    return std::string("Python cannot be loaded (") + dlerror() + "); install its shared library";
  }
  const char* fault =
      reinterpret_cast<decltype(&SkygleanStartPython)>(entry)(PythonFolder().c_str());
  return fault == nullptr ? "" : std::string("Python cannot start: ") + fault;
}

}  // namespace

void SetScriptHost(ScriptHost& host) { script_host = &host; }

ScriptHost* FindScriptHost() { return script_host; }

ScriptHost& RequireScriptHost(const std::string& file) {
  if (ScriptHost* host = FindScriptHost()) return *host;
  static const std::string kFault = StartInterpreter();
  if (ScriptHost* host = FindScriptHost()) return *host;
  throw InputError({.file = file}, "this plugin is written in Python, but " + kFault);
}

}  // namespace skyglean
