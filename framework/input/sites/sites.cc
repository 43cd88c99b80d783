#include "input/sites/sites.h"

#include <algorithm>
#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/encoding.h"
#include "core/wording.h"
#include "input/points/formats.h"
#include "skyglean/text_file.h"

namespace skyglean {
namespace geo {
namespace {

// Whether each row has a name of its own. For ids, anything else is a mistake.
bool HasOwnNames(const PointRows& points) {
  const auto unnamed = [](const PointRow& row) { return row.name.empty(); };
  if (std::all_of(points.rows.begin(), points.rows.end(), unnamed)) return false;
  std::map<std::string_view, int> seen;
  for (const PointRow& row : points.rows) {
    const auto [earlier, is_new] = seen.emplace(row.name, row.number);
    if (is_new && !row.name.empty()) continue;
    if (!points.names_are_ids) return false;
    points.Fail(
        row.number,
        row.name.empty()
            ? "this site has no id; give one to every site, or list the column in columns.ignore"
            : absl::StrCat("the id ", InQuotes(row.name), " is also that of ",
                           points.Describe(earlier->second),
                           "; change one, or list the column in columns.ignore"));
  }
  return true;
}

// A wrong guess does harm only in what is shown.
void WarnOfGuessedName(const PointRows& points) {
  if (points.guessed_encoding.empty()) return;
  for (const PointRow& row : points.rows) {
    if (IsAscii(row.name) && IsAscii(row.label)) continue;
    points.Warn(row.number, absl::StrCat("the file is not UTF-8, so it was read as ",
                                         points.guessed_encoding, ", which gives the name ",
                                         InQuotes(IsAscii(row.name) ? row.label : row.name),
                                         "; set encoding to confirm that, or to correct it"));
    return;
  }
}

}  // namespace

SiteList ParseSites(std::string bytes, const std::string& file, const FileOptions& options,
                    const std::optional<GeoPoint>& origin) {
  PointRows points{.file = file};
  ReadPoints(std::move(bytes), Content::kSites, options, points);
  points.RefuseDoubts();
  TransformToWgs84(options, origin.has_value(), points);
  SiteList sites{.origin = points.Project(origin),
                 .numbered = !HasOwnNames(points),
                 .side_files = points.side_files};
  WarnOfGuessedName(points);
  sites.entries.reserve(points.rows.size());
  for (PointRow& row : points.rows) {
    std::string name =
        sites.numbered ? absl::StrCat(sites.entries.size() + 1) : std::move(row.name);
    if (row.label == name) row.label.clear();
    sites.entries.push_back({std::move(name), row.position, row.devices, std::move(row.label)});
  }
  return sites;
}

}  // namespace geo

SiteList ReadSites(const Parameters& block, const std::optional<GeoPoint>& origin) {
  const std::string& path = block.Text("file");
  return geo::ParseSites(ReadFileBytes(path, kMaxTextFileBytes), path, geo::SiteFileOptions(block),
                         origin);
}

}  // namespace skyglean
