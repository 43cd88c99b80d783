#include "skyglean/registry.h"

#include <algorithm>
#include <tuple>

#include "absl/strings/str_cat.h"
#include "core/declaration.h"

namespace skyglean {

const Registry::Entry* Registry::Find(std::string_view kind, std::string_view type) const {
  for (const Entry& entry : entries_) {
    const std::vector<std::string>& aliases = entry.declaration.aliases;
    if (entry.kind == kind && (entry.declaration.type == type ||
                               std::find(aliases.begin(), aliases.end(), type) != aliases.end())) {
      return &entry;
    }
  }
  return nullptr;
}

void Registry::AddScript(Entry entry) {
  const Entry* other = Find(entry.kind, entry.declaration.type);
  if (other != nullptr && other->script != nullptr &&
      (other->library.empty() || other->library == entry.library)) {
    entries_.erase(entries_.begin() + (other - entries_.data()));
  }
  Insert(std::move(entry));
}

void Registry::Insert(std::string_view kind, Declaration declaration, Factory factory) {
  Insert({std::string(kind), std::move(declaration), factory, loading_});
}

void Registry::Insert(Entry entry) {
  const std::string& kind = entry.kind;
  const Declaration& declaration = entry.declaration;
  if (const std::optional<std::string> fault = DeclarationFault(declaration)) {
    throw InputError(
        Location{.file = loading_},
        absl::StrCat("bad declaration of the ", kind, " \"", declaration.type, "\": ", *fault));
  }
  std::vector<std::string> names = declaration.aliases;
  names.push_back(declaration.type);
  for (const std::string& name : names) {
    if (const Entry* other = Find(kind, name)) {
      throw InputError(Location{.file = loading_},
                       absl::StrCat("duplicate name: the ", other->kind, " \"", name,
                                    "\" is already defined by ",
                                    other->library.empty() ? "this program" : other->library,
                                    "; give one of them another name"));
    }
  }
  const auto place = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& other) {
    return std::tie(entry.kind, entry.declaration.type) <
           std::tie(other.kind, other.declaration.type);
  });
  entries_.insert(place, std::move(entry));
}

}  // namespace skyglean
