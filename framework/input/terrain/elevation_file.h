// Users' rasters of the ground's height.
#ifndef SKYGLEAN_INPUT_TERRAIN_ELEVATION_FILE_H_
#define SKYGLEAN_INPUT_TERRAIN_ELEVATION_FILE_H_

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/terrain/grid_map.h"
#include "skyglean/parameters.h"

namespace skyglean::geo {

struct ElevationFile {
  // The raster's own coordinates of a point, and back.
  Position CoordinatesOf(const GridPoint& point) const;
  GridPoint PointAt(const Position& coordinates) const;

  std::string file;
  std::vector<std::string> side_files;
  std::shared_ptr<const HeightGrid> grid;
  std::array<double, 6> transform = {};  // as GDAL's
  std::string crs;                       // empty if the coordinates are the scenario's metres
  bool in_angles = false;
  std::optional<GeoPoint> center;  // set if there is a crs
};

// The key `file`, and those that say how to read it.
std::vector<Parameter> ElevationFileParameters();

// Gives notices of what it infers, and throws InputError.
ElevationFile ReadElevationFile(const Parameters& block);

// `origin` must be set if the file has a crs.
GridMap MapOnto(const ElevationFile& raster, const std::optional<GeoPoint>& origin);

// "reaches from ... to ...", in the scenario's metres.
std::string DescribeExtent(const ElevationFile& raster, const std::optional<GeoPoint>& origin);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_TERRAIN_ELEVATION_FILE_H_
