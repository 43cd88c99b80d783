#include "core/installation.h"

#include <dlfcn.h>

#include <filesystem>
#include <stdexcept>
#include <system_error>

namespace skyglean {
namespace {

std::filesystem::path LibraryFolder() { return std::filesystem::path(LibraryFile()).parent_path(); }

}  // namespace

std::string LibraryFile() {
  static const std::string kFile = [] {
    Dl_info info{};
    if (dladdr(reinterpret_cast<void*>(&LibraryFolder), &info) == 0) {
      throw std::runtime_error("cannot tell where libskyglean is installed");
    }
    return std::filesystem::canonical(info.dli_fname).string();
  }();
  return kFile;
}

std::string PluginFolder() { return LibraryFolder() / "skyglean" / "plugins"; }

std::string DataFolder() { return LibraryFolder().parent_path() / "share" / "skyglean"; }

std::string PythonFolder() {
  const std::filesystem::path prefix = LibraryFolder().parent_path();
  if (prefix.filename() == "_prefix") return prefix.parent_path().parent_path();
  return LibraryFolder() / "python3" / "dist-packages";
}

std::string FindScenario(const std::string& file) {
  std::error_code ignored;
  if (std::filesystem::exists(file, ignored)) return file;
  const std::filesystem::path data = DataFolder();
  for (const std::filesystem::path& shipped : {data / "scenarios" / file, data / file}) {
    if (std::filesystem::is_regular_file(shipped, ignored)) return shipped.string();
  }
  return file;
}

}  // namespace skyglean
