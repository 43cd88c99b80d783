#ifndef SKYGLEAN_INPUT_SCENARIO_TERRAIN_BLOCK_H_
#define SKYGLEAN_INPUT_SCENARIO_TERRAIN_BLOCK_H_

#include <memory>
#include <optional>

#include "input/scenario/cache.h"
#include "input/scenario/layout.h"
#include "input/terrain/elevation_file.h"
#include "sim/terrain/raster_terrain.h"

namespace skyglean {

Parameter DeclareTerrain();

// Reads each raster once for all the points of a sweep. Thread-safe.
class TerrainMaker {
 public:
  // Null if the block is absent. A raster that lies on the Earth gives its centre to an `origin`
  // that is unset. Throws InputError, also if a radio stands where the raster has no height.
  std::shared_ptr<const RasterTerrain> Make(const ValuePtr& block, const ClusterLayout& layout,
                                            std::optional<GeoPoint>& origin);

 private:
  std::shared_ptr<const geo::ElevationFile> RasterOf(const ValuePtr& block);

  DigestCache<geo::ElevationFile> rasters_;
  DigestCache<RasterTerrain> terrains_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_INPUT_SCENARIO_TERRAIN_BLOCK_H_
