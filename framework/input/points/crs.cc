// Positions in other coordinate systems than WGS84.
#include <cmath>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/wording.h"
#include "input/geo/gdal_loader.h"
#include "input/points/formats.h"

namespace skyglean::geo {

void TransformToWgs84(const FileOptions& options, bool has_origin, PointRows& points) {
  const std::string& crs = options.crs.empty() ? points.crs : options.crs;
  if (crs.empty() || points.rows.empty()) return;
  if (points.crs_is_optional && options.crs.empty() && !has_origin) {
    points.Warn(0, absl::StrCat("the UTM metres are used as they are, so the scenario has no place "
                                "on the Earth; to give it one, set origin, or crs: ",
                                crs));
    return;
  }
  std::vector<Position> positions;
  positions.reserve(points.rows.size());
  for (const PointRow& row : points.rows) positions.push_back(row.position);
  const gdal::Module& module = LoadGdal(points.file);
  gdal::Transformed result;
  try {
    result = module.ToWgs84(crs, positions);
  } catch (const gdal::Failure& failure) {
    points.Fail(0, absl::StrCat("the coordinate system ", InQuotes(crs), " ", failure.what()));
  }
  const std::string name = InQuotes(result.name);
  if (points.geographic && !result.from_angles) {
    points.Fail(0, absl::StrCat("the file has latitudes and longitudes, and ", name,
                                " has none; leave out crs, or set columns.x and columns.y"));
  }
  const auto describe = [&](std::size_t i) {
    const Position& at = points.rows[i].position;
    return absl::StrFormat("east %.10g, north %.10g", at.x, at.y);
  };
  for (std::size_t i = 0; i < positions.size(); ++i) {
    if (std::isfinite(positions[i].x) && (!result.on_earth || std::abs(positions[i].y) <= 90))
      continue;
    points.Fail(points.rows[i].number, absl::StrCat("there is no place at ", describe(i), " in ",
                                                    name, "; set crs to the right system"));
  }
  if (result.first_outside >= 0) {
    points.Warn(points.rows[result.first_outside].number,
                absl::StrCat(describe(result.first_outside), " is far outside the area of ", name,
                             "; check crs, and whether columns.x and columns.y are swapped"));
  }
  if (result.rough) {
    points.Warn(0, absl::StrCat("no shift from the datum of ", name,
                                " to WGS84 is known, so all positions may be off alike, by up to "
                                "some hundred metres; set crs to its EPSG code if it has one"));
  }
  points.geographic = result.on_earth;
  for (std::size_t i = 0; i < positions.size(); ++i) points.rows[i].position = positions[i];
}

}  // namespace skyglean::geo
