// Sites from a table.
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "input/points/formats.h"
#include "input/points/point_table.h"
#include "input/text/cells.h"

namespace skyglean::geo {
namespace {

// With one of the two misspelt, x and y would be taken without a word.
void WarnOfLoneDegrees(const ColumnChoice& columns, const PointRows& points) {
  const std::vector<int> latitudes = columns.Candidates(Column::kLatitude);
  const std::vector<int> longitudes = columns.Candidates(Column::kLongitude);
  if (points.geographic || latitudes.empty() == longitudes.empty()) return;
  points.Warn(0, absl::StrCat("the column ",
                              columns.Quoted(latitudes.empty() ? longitudes[0] : latitudes[0]),
                              " is not read, since it lacks its partner; to use it, set columns.",
                              latitudes.empty() ? "latitude" : "longitude"));
}

}  // namespace

void ReadTableSites(std::string_view text, const FileOptions& options, PointRows& points) {
  PointTable table(text, options, points);
  const SiteColumns used = FindSiteColumns(table.columns(), table.header_line(), points);
  points.RefuseDoubts();
  points.names_are_ids = used.id_is_required;
  table.FindDecimalMark({used.devices});
  std::vector<bool> filled(table.columns().size());
  while (table.NextRow()) {
    PointRow row = table.Located();
    if (!IsMissing(table.Cell(used.id))) row.name = table.Cell(used.id);
    if (!IsMissing(table.Cell(used.name))) row.label = table.Cell(used.name);
    if (!IsMissing(table.Cell(used.devices))) {
      row.devices = points.Devices(row.number, table.Number(used.devices, Column::kDevices).value,
                                   table.Cell(used.devices));
    }
    for (int column = 0; column < table.width(); ++column) {
      if (!filled[column]) filled[column] = !IsMissing(table.Cell(column));
    }
    points.Add(std::move(row));
  }
  table.DoubtDegreesAsMetres();
  WarnOfLoneDegrees(table.columns(), points);
  WarnOfIgnoredColumns(table.columns(), used, filled, points);
}

}  // namespace skyglean::geo
