#include "output/files/output_folder.h"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "core/bytes.h"
#include "output/files/whole_file.h"
#include "output/tables/escape.h"
#include "output/tables/words.h"
#include "skyglean/error.h"

namespace skyglean {
namespace {

namespace fs = std::filesystem;

// A line of "DIGEST NAME" is added before each file is written, and none is ever removed. So the
// record stays true after a kill, and when several commands share the folder.
constexpr const char* kRecordName = ".skyglean-files";
constexpr const char* kAsideName = "kept-from-1.1";
constexpr std::size_t kMostFilesNamed = 8;

// Such as "a.csv and b.csv were edited".
std::string SayOfFiles(std::vector<std::string> names, const std::string& what) {
  if (names.size() == 1) return names[0] + " was " + what;
  if (names.size() > kMostFilesNamed) {
    names[kMostFilesNamed - 1] = absl::StrCat(names.size() - kMostFilesNamed + 1, " more files");
    names.resize(kMostFilesNamed);
  }
  return absl::StrCat(ListInWords(std::move(names)), " were ", what);
}

void MakeOutputFolder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw std::system_error(error, "cannot make the folder " + folder.string());
}

}  // namespace

OutputFolder::OutputFolder(fs::path path, bool replace)
    : path_(std::move(path)), replace_(replace) {
  if (path_.empty()) throw InputError("--out: the folder's name is empty");
  ReadRecord();
  std::vector<std::string> names = List();
  for (std::string& name : List("figures")) names.push_back(std::move(name));
  std::erase_if(names, [&](const std::string& name) { return digests_.contains(name); });
  unrecorded_ = RecogniseUnrecorded(path_, names);
}

std::vector<std::string> OutputFolder::List(const std::string& subfolder) const {
  std::vector<std::string> names;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(path_ / subfolder, absent)) {
    names.push_back(subfolder / entry.path().filename());
  }
  std::ranges::sort(names);
  return names;
}

void OutputFolder::ReadRecord() {
  std::ifstream record(path_ / kRecordName);
  for (std::string line; std::getline(record, line);) {
    if (line.ends_with('\r')) line.pop_back();
    const std::size_t space = line.find(' ');
    if (space != std::string::npos) digests_[line.substr(space + 1)].insert(line.substr(0, space));
  }
}

void OutputFolder::Record(const std::string& name, std::string_view bytes) {
  const std::string digest = Digest(bytes);
  if (!digests_[name].insert(digest).second) return;
  std::ifstream before(path_ / kRecordName);
  const bool cut_short = before.seekg(-1, std::ios::end) && before.get() != '\n';
  std::ofstream record(path_ / kRecordName, std::ios::app);
  if (record << absl::StrCat(cut_short ? "\n" : "", digest, " ", name, "\n") << std::flush) return;
  throw std::system_error(errno, std::generic_category(),
                          "cannot write " + (path_ / name).string());
}

OutputFolder::State OutputFolder::StateOf(const std::string& name) const {
  std::error_code error;
  const fs::file_status status = fs::symlink_status(path_ / name, error);
  if (!fs::exists(status)) return State::kAbsent;
  if (!fs::is_regular_file(status)) return State::kForeign;
  if (const auto known = digests_.find(name); known != digests_.end()) {
    if (known->second.contains(Digest(ReadWholeFile(path_ / name)))) return State::kOwn;
    return State::kEdited;
  }
  const auto likeness = unrecorded_.find(name);
  if (likeness == unrecorded_.end()) return State::kForeign;
  return likeness->second == Likeness::kAsWritten ? State::kProbablyOwn : State::kEdited;
}

// What not even --replace clears away.
void OutputFolder::CheckPlace(const std::string& name) const {
  const fs::path file = path_ / name;
  std::error_code error;
  if (fs::is_directory(fs::symlink_status(file, error))) {
    throw InputError(file.string() + " is a folder, where a file is to be written; move it, or " +
                     "choose another folder with --out");
  }
  fs::path above = file.parent_path();
  while (above.has_relative_path() && !fs::exists(fs::symlink_status(above, error))) {
    above = above.parent_path();
  }
  if (above.empty() || fs::is_directory(above, error)) return;
  throw InputError(above.string() + " is not a folder, so " + file.string() +
                   " cannot be written; move it, or choose another folder with --out");
}

void OutputFolder::Check(const std::vector<std::string>& names) const {
  std::map<State, std::vector<std::string>> found;
  for (const std::string& name : names) {
    CheckPlace(name);
    if (!replace_) found[StateOf(name)].push_back(name);
  }
  std::vector<std::string> causes;
  if (found.contains(State::kForeign)) {
    causes.push_back(SayOfFiles(found[State::kForeign], "not written by Skyglean"));
  }
  if (found.contains(State::kEdited)) {
    causes.push_back(SayOfFiles(found[State::kEdited], "edited after being written by Skyglean"));
  }
  if (causes.empty()) return;
  throw InputError(OneLine(absl::StrCat(
      path_.string(), " holds files that could be lost: ", absl::StrJoin(causes, "; "),
      ". Move them, choose another folder with --out, or add --replace to overwrite them")));
}

void OutputFolder::Write(const std::map<std::string, std::string>& bytes_by_name) {
  std::vector<std::string> names;
  names.reserve(bytes_by_name.size());
  for (const auto& [name, bytes] : bytes_by_name) names.push_back(name);
  Check(names);
  for (const auto& [name, bytes] : bytes_by_name) {
    const fs::path file = path_ / name;
    MakeOutputFolder(file.parent_path());
    if (!replace_ && StateOf(name) == State::kProbablyOwn && ReadWholeFile(file) != bytes) {
      SetAside(name);
    }
    Record(name, bytes);
    WriteWholeFile(file, bytes);
  }
}

void OutputFolder::Write(const std::string& name, std::string bytes) {
  std::map<std::string, std::string> one;  // a list in braces would copy the bytes
  one[name] = std::move(bytes);
  Write(one);
}

void OutputFolder::RemoveIfOwn(const std::string& name) {
  const State state = StateOf(name);
  if (state == State::kOwn) fs::remove(path_ / name);
  if (state == State::kProbablyOwn) SetAside(name);
}

// Nothing proves that such a file is unedited, so it is moved instead of being deleted.
void OutputFolder::SetAside(const std::string& name) {
  fs::path kept = path_ / kAsideName / name;
  for (int copy = 2; fs::exists(fs::symlink_status(kept)); ++copy) {
    kept = path_ / kAsideName / absl::StrCat(name, ".", copy);
  }
  MakeOutputFolder(kept.parent_path());
  // Not a rename, which fails if a subfolder is a link to another disk.
  fs::copy_file(path_ / name, kept);
  set_aside_ = true;
  fs::remove(path_ / name);
}

std::vector<std::string> OutputFolder::Notices() const {
  if (!set_aside_) return {};
  return {OneLine(absl::StrCat(
      "Skyglean 1.1 kept no record of what it wrote, so in case you have edited its files, those "
      "that were replaced are kept in ",
      (path_ / kAsideName).string(), "; delete that folder if you do not need them"))};
}

}  // namespace skyglean
