// Models written in Python, as the framework sees them. The package in tools/python provides them.
#ifndef SKYGLEAN_CORE_SCRIPT_H_
#define SKYGLEAN_CORE_SCRIPT_H_

#include <sys/types.h>

#include <memory>
#include <string>

#include "skyglean/registry.h"

namespace skyglean {

// One definition of a class.
class Script {
 public:
  virtual ~Script() = default;

  virtual std::unique_ptr<Model> Make(const Parameters& parameters) const = 0;
  // A digest of its code, and of what that code uses.
  virtual const std::string& identity() const = 0;
};

// A policy that a Script has made.
class ScriptedPolicy {
 public:
  virtual ~ScriptedPolicy() = default;

  // The text of a PolicyFault, with the names that the policy's author knows.
  virtual std::string Reword(const std::string& fault) const = 0;
};

// The interpreter. Any thread may call it.
class ScriptHost {
 public:
  virtual ~ScriptHost() = default;

  // Adds the classes that the running Python program has registered.
  virtual void AddRegistered(Registry& registry) = 0;
  // Runs a file, and adds the classes that it registers. Throws InputError.
  virtual void Load(const std::string& file, Registry& registry) = 0;
  // As fork(2), with an interpreter that works in the child.
  virtual pid_t Fork() = 0;
  // Writes out what the models have printed.
  virtual void Flush() = 0;
};

// The package calls this when it is imported. The host must live until the process ends.
void SetScriptHost(ScriptHost& host);

// Null until then.
ScriptHost* FindScriptHost();

// Starts an interpreter if there is none. Throws InputError, which points at `file`.
ScriptHost& RequireScriptHost(const std::string& file);

// The entry point of lib/skyglean/python.so, which starts an interpreter and imports the package.
// Returns null, or why it could not.
extern "C" const char* SkygleanStartPython(const char* package_folder);

}  // namespace skyglean

#endif  // SKYGLEAN_CORE_SCRIPT_H_
