// Makes a shared library a Skyglean plugin. Any number of its source files may each hold
//
//   SKYGLEAN_REGISTER(MyPolicy, {.type = "mine", .help = "...", .parameters = {...}});
#ifndef SKYGLEAN_PLUGIN_H_
#define SKYGLEAN_PLUGIN_H_

#include <vector>

#include "skyglean/registry.h"
#include "skyglean/version.h"

namespace skyglean::internal {

using Registration = void (*)(Registry&);

// Hidden, so that each library has a list of its own.
__attribute__((visibility("hidden"))) inline std::vector<Registration>& Registrations() {
  static std::vector<Registration> registrations;
  return registrations;
}

}  // namespace skyglean::internal

// The two symbols that the loader looks for.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
__attribute__((used, visibility("default"))) inline int skyglean_plugin_abi() {
  return skyglean::kPluginAbi;
}
__attribute__((used, visibility("default"))) inline void skyglean_plugin_register(
    skyglean::Registry& registry) {
  for (const auto registration : skyglean::internal::Registrations()) registration(registry);
}
}
// NOLINTEND(readability-identifier-naming)

#define SKYGLEAN_REGISTER(Implementation, ...)                                                 \
  [[maybe_unused]] static const bool kRegistered##Implementation =                             \
      (::skyglean::internal::Registrations().push_back(                                        \
           [](::skyglean::Registry& registry) { registry.Add<Implementation>(__VA_ARGS__); }), \
       true)

#endif  // SKYGLEAN_PLUGIN_H_
