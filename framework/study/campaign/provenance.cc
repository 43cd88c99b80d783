#include "study/campaign/provenance.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <system_error>

#include "core/bytes.h"
#include "core/installation.h"
#include "core/script.h"
#include "skyglean/version.h"

namespace skyglean::campaign {
namespace {

constexpr const char* kLibraryPiece = "the Skyglean library";

std::string FileDigest(const std::string& path) {
  std::error_code error;
  const auto size = std::filesystem::file_size(path, error);
  std::string bytes(error ? 0 : size, '\0');
  std::ifstream file(path, std::ios::binary);
  if (error || !file.read(bytes.data(), std::ssize(bytes))) {
    throw std::runtime_error(path + ": cannot read this file to record its identity");
  }
  return Digest(bytes);
}

std::vector<absl::string_view> LinesOf(const std::string& text) {
  return absl::StrSplit(text, '\n');
}

std::string ChangedLines(const std::vector<absl::string_view>& base, const std::string& text) {
  const std::vector<absl::string_view> lines = LinesOf(text);
  if (lines.size() != base.size()) return text;
  std::string changes;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i] != base[i]) absl::StrAppend(&changes, i + 1, ": ", lines[i], "\n");
  }
  return changes;
}

}  // namespace

Code IdentifyCode(const Scenario& scenario) {
  Code code = {{kLibraryPiece, FileDigest(LibraryFile())}};
  std::map<std::string, std::string> digests;
  for (const Registry::Entry& entry : scenario.registry().entries()) {
    const std::string piece = "the " + entry.kind + " plugin " + entry.declaration.type;
    if (entry.script != nullptr) {
      if (scenario.scripts().contains(entry.script.get())) code[piece] = entry.script->identity();
      continue;
    }
    const std::string file = entry.library.empty() ? "/proc/self/exe" : entry.library;
    if (!digests.contains(file)) digests[file] = FileDigest(file);
    code[piece] = digests[file];
  }
  std::error_code no_folder;
  const std::filesystem::path helpers = std::filesystem::path(PluginFolder()).parent_path();
  for (const auto& file : std::filesystem::directory_iterator(helpers, no_folder)) {
    if (file.is_regular_file()) {
      code["the helper " + file.path().filename().string()] = FileDigest(file.path());
    }
  }
  return code;
}

std::optional<std::string> ChangedCode(const Code& before, const Code& now) {
  for (const auto& [piece, digest] : now) {
    const auto known = before.find(piece);
    if (known != before.end() && known->second != digest) return piece;
  }
  return std::nullopt;
}

Provenance DescribeOrigin(const Scenario& scenario, const Code& code) {
  Provenance origin;
  origin.facts = {{"version", kVersion},
                  {"name", scenario.name()},
                  {"seed", absl::StrCat(scenario.seed())},
                  {"replications", absl::StrCat(scenario.replications())}};
  for (const auto& [piece, digest] : code) origin.facts.emplace_back("digest of " + piece, digest);
  for (const std::string& file : scenario.InputFiles()) {
    origin.facts.emplace_back("digest of the input " + file, FileDigest(file));
  }
  const std::string first = scenario.ResolvedYaml(0);
  const std::vector<absl::string_view> base = LinesOf(first);
  origin.resolved_points = {first};
  for (int point = 1; point < scenario.point_count(); ++point) {
    origin.resolved_points.push_back(ChangedLines(base, scenario.ResolvedYaml(point)));
  }
  return origin;
}

}  // namespace skyglean::campaign
