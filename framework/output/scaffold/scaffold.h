// Writes the project that `skyglean new` starts a plugin's author off with.
#ifndef SKYGLEAN_OUTPUT_SCAFFOLD_SCAFFOLD_H_
#define SKYGLEAN_OUTPUT_SCAFFOLD_SCAFFOLD_H_

#include <string>
#include <vector>

namespace skyglean {

enum class PluginLanguage { kCpp, kPython };

struct Scaffold {
  std::vector<std::string> files;  // within the folder
  std::string library;             // the plugin that it has or builds, within the folder
};

// Fills `folder`, which must be new or empty, from the templates for this kind of plugin. Throws
// InputError for a bad or taken name or a folder in use. After any failure nothing is left behind.
Scaffold WriteScaffold(const std::string& kind, const std::string& name, const std::string& folder,
                       PluginLanguage language = PluginLanguage::kCpp);

}  // namespace skyglean

#endif  // SKYGLEAN_OUTPUT_SCAFFOLD_SCAFFOLD_H_
