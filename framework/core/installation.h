// Where Skyglean's own files are. The build tree has the same layout as an installation, and both
// are found from the place of the library itself, so either can be moved.
#ifndef SKYGLEAN_CORE_INSTALLATION_H_
#define SKYGLEAN_CORE_INSTALLATION_H_

#include <string>

namespace skyglean {

// The full path of libskyglean.
std::string LibraryFile();

// lib/skyglean/plugins: every shared library in it is loaded.
std::string PluginFolder();

// share/skyglean, which holds scenarios/.
std::string DataFolder();

// The folder that holds the Python package `skyglean`, if that was built:
// lib/python3/dist-packages. pip turns this inside out, and puts the rest of the installation in
// the package's folder _prefix.
std::string PythonFolder();

// `file`, or the shipped scenario of that name if there is no such file.
std::string FindScenario(const std::string& file);

}  // namespace skyglean

#endif  // SKYGLEAN_CORE_INSTALLATION_H_
