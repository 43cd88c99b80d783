#include "input/terrain/elevation_file.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <limits>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "core/wording.h"
#include "input/geo/gdal_loader.h"
#include "skyglean/geo.h"
#include "skyglean/notice.h"

namespace skyglean::geo {
namespace {

// Values beyond these mark gaps, as -9999 and -32768 do in files that do not declare them.
constexpr float kLowestGroundM = -998;
constexpr float kHighestGroundM = 9000;

gdal::File RasterBytes(const std::filesystem::path& path, std::size_t most_bytes) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (!error && size > most_bytes) {
    throw InputError(
        {.file = path},
        absl::StrFormat("the file has %d MB, and the limit is %d MB; cut the raster with "
                        "`gdal_translate -projwin`, or compress it with `-co COMPRESS=DEFLATE`",
                        (size >> 20) + 1, most_bytes >> 20));
  }
  gdal::File file = {path.filename(), std::string(error ? 0 : size, '\0')};
  if (error ||
      !std::ifstream(path, std::ios::binary).read(file.bytes.data(), std::ssize(file.bytes))) {
    throw InputError({.file = path}, "cannot read the file; check its permissions");
  }
  return file;
}

// Headers, coordinate systems and world files.
std::vector<std::string> SideFilesOfRaster(const std::filesystem::path& path) {
  std::vector<std::string> extensions = {".prj", ".hdr", ".wld", ".sgrd", ".rdc", ".ref"};
  const std::string own = absl::AsciiStrToLower(path.extension().string());
  if (own.size() > 2)
    extensions.insert(extensions.end(), {own + "w", {'.', own[1], own.back(), 'w'}});
  std::vector<std::string> files;
  std::error_code error;
  for (const std::string& extension : extensions) {
    for (const std::string& name :
         {std::filesystem::path(path).replace_extension(extension).string(),
          std::filesystem::path(path).replace_extension(absl::AsciiStrToUpper(extension)).string(),
          path.string() + extension}) {
      if (name == path || !std::filesystem::is_regular_file(name, error)) continue;
      files.push_back(name);
      break;
    }
  }
  return files;
}

gdal::Raster ReadRasterFiles(const ElevationFile& raster) {
  constexpr std::size_t kMaxSideBytes = 1 << 20;
  std::vector<gdal::File> files;
  files.push_back(RasterBytes(raster.file, gdal::kMaxRasterBytes));
  for (const std::string& side : raster.side_files)
    files.push_back(RasterBytes(side, kMaxSideBytes));
  return WithGdal(raster.file,
                  [&](const gdal::Module& module) { return module.ReadRaster(files); });
}

double MetresPerHeightUnit(const Parameters& block, const gdal::Raster& cells) {
  constexpr double kFootM = 0.3048;
  if (block.Has("height_unit")) return block.Is("height_unit", "ft") ? kFootM : 1;
  const std::string unit = absl::AsciiStrToLower(cells.unit);
  const auto names_feet = [](const std::string& text) {
    return absl::StrContains(text, "foot") || absl::StrContains(text, "feet");
  };
  if (names_feet(unit) || absl::StrContains(unit, "ft")) return kFootM;
  if (unit.empty() ? names_feet(absl::AsciiStrToLower(cells.crs))
                   : unit != "m" && !unit.starts_with("met")) {
    block.Warn("file", (unit.empty() ? "the raster's coordinates are in feet"
                                     : "the raster's unit is " + InQuotes(cells.unit)) +
                           ", but its heights are taken as metres; set height_unit to m or ft");
  }
  return 1;
}

void ConvertHeights(const Parameters& block, gdal::Raster& cells) {
  const double unit_m = MetresPerHeightUnit(block, cells);
  bool any = false;
  for (float& value : cells.values) {
    value = static_cast<float>(value * unit_m);
    const bool real = value >= kLowestGroundM && value <= kHighestGroundM;
    if (!real) value = std::numeric_limits<float>::quiet_NaN();
    any |= real;
  }
  if (!any) {
    block.Fail(
        "file",
        absl::StrFormat(
            "no cell has a height from %g to %g m; give an elevation model, or set height_unit",
            kLowestGroundM, kHighestGroundM));
  }
}

// Cells of less than 5 cm are far likelier to be a fraction of a degree.
bool LooksLikeDegrees(const ElevationFile& raster) {
  const Position first = raster.CoordinatesOf({});
  const Position last =
      raster.CoordinatesOf({1.0 * raster.grid->columns(), 1.0 * raster.grid->rows()});
  return std::hypot(raster.transform[1], raster.transform[4]) < 0.05 &&
         std::max(std::abs(first.x), std::abs(last.x)) <= 361 &&
         std::max(std::abs(first.y), std::abs(last.y)) <= 91;
}

void PlaceOnEarth(const Parameters& block, ElevationFile& raster) {
  if (block.Has("crs")) raster.crs = block.Text("crs");
  if (raster.crs.empty() && LooksLikeDegrees(raster)) {
    raster.crs = "EPSG:4326";
    block.Warn("file",
               "the raster names no coordinate system, and is taken as degrees on WGS84; set crs "
               "to EPSG:4326 to confirm that, or to local for the scenario's metres");
  }
  if (raster.crs == "local") raster.crs.clear();
  if (raster.crs.empty()) return;
  Position center = raster.CoordinatesOf({raster.grid->columns() / 2.0, raster.grid->rows() / 2.0});
  const char* key = block.Has("crs") ? "crs" : "file";
  gdal::Transformed system;
  const gdal::Module& module = LoadGdal(raster.file);
  try {
    system = module.ToWgs84(raster.crs, {&center, 1});
  } catch (const gdal::Failure& failure) {
    block.Fail(key, std::string("the raster's coordinate system ") + failure.what());
  }
  if (!system.on_earth) {
    Position unit = {1, 0};
    module.ToWgs84(raster.crs, {&unit, 1});
    for (double& term : raster.transform) term *= unit.x;
    raster.crs.clear();
    return;
  }
  if (!std::isfinite(center.x) || std::abs(center.y) > 90) {
    block.Fail(key, "the raster lies at no place in " + InQuotes(system.name) +
                        "; set crs to the right system");
  }
  if (system.first_outside >= 0) {
    block.Warn(key,
               "the raster lies far outside the area of " + InQuotes(system.name) + "; check crs");
  }
  if (system.rough) {
    block.Warn(key, "no shift from the datum of " + InQuotes(system.name) +
                        " to WGS84 is known, so the terrain may lie hundreds of metres off");
  }
  raster.in_angles = system.from_angles;
  raster.center = {center.y, std::remainder(center.x, 360)};
}

// The south-west and north-east corners of a box around the raster, in the scenario's metres.
std::pair<Position, Position> BoxAround(const ElevationFile& raster,
                                        const std::optional<GeoPoint>& origin) {
  constexpr int kSteps = 8;
  std::vector<Position> points;
  for (int i = 0; i <= kSteps; ++i) {
    for (int j = 0; j <= kSteps; ++j) {
      points.push_back(raster.CoordinatesOf(
          {1.0 * raster.grid->columns() * i / kSteps, 1.0 * raster.grid->rows() * j / kSteps}));
    }
  }
  if (!raster.crs.empty()) {
    WithGdal(raster.file,
             [&](const gdal::Module& module) { return module.ToWgs84(raster.crs, points); });
    for (Position& point : points)
      point = ToLocal(origin.value(), {std::clamp(point.y, -90.0, 90.0), point.x});
  }
  if (!std::ranges::all_of(points, [](const Position& at) { return std::isfinite(at.x + at.y); })) {
    return {{-kMaxExtentM, -kMaxExtentM}, {kMaxExtentM, kMaxExtentM}};
  }
  const auto [west, east] = std::ranges::minmax(points, {}, &Position::x);
  const auto [south, north] = std::ranges::minmax(points, {}, &Position::y);
  return {{west.x, south.y}, {east.x, north.y}};
}

}  // namespace

Position ElevationFile::CoordinatesOf(const GridPoint& point) const {
  return {transform[0] + point.column * transform[1] + point.row * transform[2],
          transform[3] + point.column * transform[4] + point.row * transform[5]};
}

GridPoint ElevationFile::PointAt(const Position& coordinates) const {
  const double x = coordinates.x - transform[0];
  const double y = coordinates.y - transform[3];
  const double area = transform[1] * transform[5] - transform[2] * transform[4];
  return {(x * transform[5] - y * transform[2]) / area,
          (y * transform[1] - x * transform[4]) / area};
}

std::vector<Parameter> ElevationFileParameters() {
  return {Parameter::File("file", "A raster of heights above the sea, such as a GeoTIFF"),
          Parameter::Text("crs",
                          "Its coordinate system, such as EPSG:2056, or local for the scenario's "
                          "metres; if not given, the file's")
              .Optional(),
          Parameter::Choice("height_unit", {"m", "ft"},
                            "Of its heights; if not given, the file's, or else m")
              .Optional()};
}

ElevationFile ReadElevationFile(const Parameters& block) {
  ElevationFile raster;
  raster.file = block.Text("file");
  raster.side_files = SideFilesOfRaster(raster.file);
  gdal::Raster cells = ReadRasterFiles(raster);
  ConvertHeights(block, cells);
  raster.grid = std::make_shared<HeightGrid>(cells.columns, std::move(cells.values));
  raster.transform = cells.transform;
  raster.crs = std::move(cells.crs);
  const GridPoint any = raster.PointAt({1, 1});
  if (!(std::abs(any.column) + std::abs(any.row) < 1e15)) {
    block.Fail("file",
               "the raster's cells have no size; give its corners with `gdal_translate -a_ullr`");
  }
  PlaceOnEarth(block, raster);
  return raster;
}

GridMap MapOnto(const ElevationFile& raster, const std::optional<GeoPoint>& origin) {
  const auto [low, high] = BoxAround(raster, origin);
  GridMap map = {low, std::max(high.x - low.x, high.y - low.y) / GridMap::kMeshes};
  if (!raster.crs.empty() && std::max({-low.x, -low.y, high.x, high.y}) > kMaxExtentM) {
    map = {{-kMaxExtentM, -kMaxExtentM}, 2 * kMaxExtentM / GridMap::kMeshes};
  }
  std::vector<Position> nodes;
  for (int north = 0; north <= GridMap::kMeshes; ++north) {
    for (int east = 0; east <= GridMap::kMeshes; ++east) nodes.push_back(map.NodeAt(east, north));
  }
  if (!raster.crs.empty()) {
    for (Position& node : nodes) {
      const GeoPoint place = ToGeographic(origin.value(), node);
      node = {place.longitude_deg, place.latitude_deg};
    }
    WithGdal(raster.file, [&](const gdal::Module& module) { module.FromWgs84(raster.crs, nodes); });
  }
  // Longitudes go on without a jump, on the side of the antimeridian where the raster has them.
  const auto near = [](double degrees, double to) {
    return to + std::remainder(degrees - to, 360);
  };
  const double middle =
      near(nodes[nodes.size() / 2].x, raster.CoordinatesOf({raster.grid->columns() / 2.0, 0}).x);
  for (Position& node : nodes) {
    if (raster.in_angles) node.x = near(node.x, middle);
    constexpr GridPoint kNowhere = {-1e12, -1e12};
    map.nodes.push_back(std::isfinite(node.x + node.y) ? raster.PointAt(node) : kNowhere);
  }
  return map;
}

std::string DescribeExtent(const ElevationFile& raster, const std::optional<GeoPoint>& origin) {
  const auto [low, high] = BoxAround(raster, origin);
  const std::string box =
      absl::StrFormat("reaches from [%.0f, %.0f] to [%.0f, %.0f]", low.x, low.y, high.x, high.y);
  if (!raster.center)
    return box + "; give a larger one, or set terrain.crs if these are not the scenario's metres";
  return absl::StrFormat(
      "%s, around latitude %.5f, longitude %.5f; give a larger one, or check the origin", box,
      raster.center->latitude_deg, raster.center->longitude_deg);
}

}  // namespace skyglean::geo
