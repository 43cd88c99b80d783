#ifndef SKYGLEAN_TESTS_SUPPORT_FILES_H_
#define SKYGLEAN_TESTS_SUPPORT_FILES_H_

#include <optional>
#include <string>

namespace skyglean::test {

// A new empty folder, removed with all it holds when this goes out of scope.
class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const std::string& path() const { return path_; }
  std::string File(const std::string& name) const { return path_ + "/" + name; }
  // Returns the file's full path.
  std::string Write(const std::string& name, const std::string& bytes) const;

 private:
  std::string path_;
};

std::string ReadBytes(const std::string& path);

// A file under scenarios/.
std::string ShippedScenario(const std::string& name);

// A file of public sample data under SKYGLEAN_SAMPLE_DIR. If that is unset, skip the test.
std::optional<std::string> SampleFile(const std::string& name);

}  // namespace skyglean::test

#endif  // SKYGLEAN_TESTS_SUPPORT_FILES_H_
