#ifndef SKYGLEAN_INPUT_GDAL_SANDBOX_H_
#define SKYGLEAN_INPUT_GDAL_SANDBOX_H_

#include <gdal.h>

#include <initializer_list>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace skyglean::gdal {

using Dataset = std::unique_ptr<void, void (*)(GDALDatasetH)>;

// Every use of GDAL happens while one of these lives, and only one lives at a time. It gives GDAL a
// folder in memory, shuts off the network, and keeps GDAL's messages from the terminal.
class Sandbox {
 public:
  Sandbox();
  ~Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;

  // The path of a file in the folder.
  std::string Path(const std::string& name);
  // Puts a file there, and returns its path. `bytes` must outlive the sandbox.
  std::string Add(const std::string& name, std::string_view bytes);

  // Opens a file for reading, with this driver alone. `kind` is GDAL_OF_VECTOR or GDAL_OF_RASTER.
  Dataset Open(const std::string& path, unsigned kind, const char* driver,
               std::initializer_list<const char*> options = {}) const;

  // Throws Failure with GDAL's first error, if it has had one.
  void CheckErrors() const;
  // For a call that has failed, whether or not GDAL has said why.
  [[noreturn]] void ThrowDamaged() const;

 private:
  static std::string Folder();
  static void KeepError(CPLErr level, CPLErrorNum number, const char* text);

  std::lock_guard<std::mutex> lock_;
  std::vector<std::pair<const char*, std::string>> earlier_settings_;
  std::vector<std::string> names_;  // of the files in the folder
  std::string error_;
};

}  // namespace skyglean::gdal

#endif  // SKYGLEAN_INPUT_GDAL_SANDBOX_H_
