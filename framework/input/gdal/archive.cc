// Zip archives, which may claim any size and expand to any other.
#include <cpl_string.h>
#include <cpl_vsi.h>

#include "input/gdal/parts.h"
#include "input/gdal/sandbox.h"

namespace skyglean::gdal {
namespace {

// GDAL reads an archive's directory in quadratic time, so the entries are counted beforehand.
void CheckMemberCount(std::string_view archive) {
  constexpr std::string_view kEntryMark = "PK\x01\x02";
  int count = 0;
  for (std::size_t at = 0; (at = archive.find(kEntryMark, at)) != std::string_view::npos; ++at) {
    if (++count <= kMaxArchiveMembers) continue;
    throw Failure("the archive holds more than the limit of " + std::to_string(kMaxArchiveMembers) +
                  " files; unpack it, and name the one that is needed");
  }
}

std::string ReadMember(const std::string& path, std::size_t& room) {
  const std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> file(VSIFOpenL(path.c_str(), "rb"),
                                                           &VSIFCloseL);
  VSIStatBufL stated;
  const bool open = file && VSIStatL(path.c_str(), &stated) == 0;
  if (open && static_cast<std::size_t>(stated.st_size) > room) {
    throw Failure("the archive unpacks to more than the limit of " +
                  std::to_string(kMaxExpandedBytes >> 20) +
                  " MiB; save only the positions that are needed");
  }
  // Asking for a byte more shows whether the stated size is true, and has the checksum tested.
  std::string bytes(open ? stated.st_size + 1 : 0, '\0');
  if (!open || VSIFReadL(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() - 1) {
    throw Failure("the archive is damaged, or needs a password; save it again without one");
  }
  bytes.pop_back();
  room -= bytes.size();
  return bytes;
}

}  // namespace

std::vector<File> UnzipMembers(std::string_view archive,
                               const std::function<bool(const std::string&)>& wanted) {
  CheckMemberCount(archive);
  Sandbox sandbox;
  const std::string root = "/vsizip/" + sandbox.Add("archive.zip", archive);
  const CPLStringList names(VSIReadDirRecursive(root.c_str()));
  if (names.empty()) throw Failure("the archive is empty, damaged or cut short; save it again");
  std::vector<File> members;
  std::size_t room = kMaxExpandedBytes;
  for (int i = 0; i < names.size(); ++i) {
    const std::string name = names[i];
    if (!name.ends_with('/') && wanted(name)) {
      members.push_back({name, ReadMember(root + "/" + name, room)});
    }
  }
  sandbox.CheckErrors();
  return members;
}

}  // namespace skyglean::gdal
