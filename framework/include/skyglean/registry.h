#ifndef SKYGLEAN_REGISTRY_H_
#define SKYGLEAN_REGISTRY_H_

#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "skyglean/model.h"
#include "skyglean/parameters.h"

namespace skyglean {

// What a plugin tells users about itself.
struct Declaration {
  std::string type;  // the name after `type:` in a scenario
  std::string help;
  std::vector<Parameter> parameters = {};
  std::vector<std::string> aliases = {};
};

class Script;  // the framework's: a class written in Python

// The plugins that scenarios can choose from.
class Registry {
 public:
  using Factory = std::unique_ptr<Model> (*)(const Parameters&);

  struct Entry {
    std::string kind;
    Declaration declaration;
    Factory factory = nullptr;
    std::string library;  // the file it came from; empty if the program added it
    std::shared_ptr<const Script> script = {};  // if set, it stands in for the factory
  };

  // The plugins installed with Skyglean, and those in the folders of SKYGLEAN_PLUGIN_PATH.
  static Registry Standard();

  // Adds a model, which is built from `const Parameters&`, or from nothing if it has none.
  // Throws InputError if its kind already has a plugin of that name.
  template <typename Implementation>
  void Add(Declaration declaration) {
    Insert(Implementation::kKind, std::move(declaration),
           []([[maybe_unused]] const Parameters& parameters) -> std::unique_ptr<Model> {
             if constexpr (std::is_constructible_v<Implementation, const Parameters&>) {
               return std::make_unique<Implementation>(parameters);
             } else {
               return std::make_unique<Implementation>();
             }
           });
  }

  // For the Python package. The entry replaces one of its name that is also a script, if that has
  // the same file or none. Throws as Add does.
  void AddScript(Entry entry);

  // Adds the plugins of a shared library or a Python file, unless it is already loaded. Throws
  // InputError.
  void Load(const std::string& path);

  // By name or alias; null if there is none. Valid until the next Add or Load.
  const Entry* Find(std::string_view kind, std::string_view type) const;

  // Sorted by kind, then by type.
  const std::vector<Entry>& entries() const { return entries_; }

 private:
  void Insert(std::string_view kind, Declaration declaration, Factory factory);
  void Insert(Entry entry);

  std::vector<Entry> entries_;
  std::vector<std::string> libraries_;
  std::string loading_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_REGISTRY_H_
