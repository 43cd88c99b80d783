#include <cpl_conv.h>
#include <gdal_frmts.h>
#include <ogr_srs_api.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>

#include "input/gdal/parts.h"
#include "input/gdal/sandbox.h"

namespace skyglean::gdal {
namespace {

// Those whose files hold their own cells. Others, such as VRT and WMS, can name any file or server.
constexpr auto kRasterDrivers = std::to_array<std::pair<const char*, void (*)()>>({
    {"GTiff", GDALRegister_GTiff},
    {"AAIGrid", GDALRegister_AAIGrid},
    {"GRASSASCIIGrid", GDALRegister_GRASSASCIIGrid},
    {"SRTMHGT", GDALRegister_SRTMHGT},
    {"HFA", GDALRegister_HFA},
    {"DTED", GDALRegister_DTED},
    {"USGSDEM", GDALRegister_USGSDEM},
    {"GSAG", GDALRegister_GSAG},
    {"GSBG", GDALRegister_GSBG},
    {"GS7BG", GDALRegister_GS7BG},
    {"SAGA", GDALRegister_SAGA},
    {"RST", GDALRegister_IDRISI},
    {"BT", GDALRegister_BT},
    {"HF2", GDALRegister_HF2},
    {"ZMap", GDALRegister_ZMap},
    {"SIGDEM", GDALRegister_SIGDEM},
    {"PNG", GDALRegister_PNG},
    {"JP2OpenJPEG", GDALRegister_JP2OpenJPEG},
    {"GPKG", RegisterOGRGeoPackage},
    {"netCDF", GDALRegister_netCDF},
    {"ENVI", GDALRegister_ENVI},
    {"EHdr", GDALRegister_EHdr},
    {"XYZ", GDALRegister_XYZ},
});

Dataset OpenRaster(std::span<const File> files, Sandbox& sandbox) {
  std::vector<const char*> names;
  for (const auto& [name, add] : kRasterDrivers) {
    add();
    names.push_back(name);
  }
  names.push_back(nullptr);
  for (const File& side : files.subspan(1)) sandbox.Add(side.name, side.bytes);
  const std::string path = sandbox.Add(files.front().name, files.front().bytes);
  GDALDriverH driver = GDALIdentifyDriverEx(path.c_str(), GDAL_OF_RASTER, names.data(), nullptr);
  if (driver == nullptr) {
    throw Failure(
        "this is no raster that holds its own heights, such as a GeoTIFF; if GDAL reads it, "
        "convert it with `gdal_translate FILE heights.tif`");
  }
  return sandbox.Open(path, GDAL_OF_RASTER, GDALGetDriverShortName(driver));
}

void CheckRasterShape(GDALDatasetH dataset) {
  const int bands = GDALGetRasterCount(dataset);
  if (bands == 0) {
    throw Failure("the file holds several rasters or none; take one out with gdal_translate");
  }
  GDALRasterBandH band = GDALGetRasterBand(dataset, 1);
  const GDALDataType type = GDALGetRasterDataType(band);
  if (type == GDT_Byte && (bands >= 3 || GDALGetRasterColorTable(band) != nullptr)) {
    throw Failure(
        "this is a picture in colours; give an elevation model, with a height in each cell");
  }
  const int columns = GDALGetRasterXSize(dataset);
  const int rows = GDALGetRasterYSize(dataset);
  if (static_cast<double>(columns) * rows > kMaxRasterCells) {
    throw Failure("the raster has " + std::to_string(columns) + " by " + std::to_string(rows) +
                  " cells, and the limit is " + std::to_string(kMaxRasterCells / 1'000'000) +
                  " million; cut it with `gdal_translate -projwin`, or coarsen it with `-tr`");
  }
  int block_columns = 0;
  int block_rows = 0;
  GDALGetBlockSize(band, &block_columns, &block_rows);
  if (static_cast<double>(block_columns) * block_rows * bands * GDALGetDataTypeSizeBytes(type) >
      static_cast<double>(kMaxRasterBytes) / 2) {
    throw Failure(
        "the raster is stored in blocks that are too large; save it again with "
        "`gdal_translate -b 1 -co TILED=YES`");
  }
}

// A few rows at a time, so that GDAL's cache never holds a second copy.
void ReadCells(GDALRasterBandH band, const Sandbox& sandbox, Raster& raster) {
  const int rows = GDALGetRasterBandYSize(band);
  raster.values.resize(static_cast<std::size_t>(raster.columns) * rows);
  int block_columns = 0;
  int block_rows = 0;
  GDALGetBlockSize(band, &block_columns, &block_rows);
  const int step = block_rows * std::max(256 / block_rows, 1);
  for (int row = 0; row < rows; row += step) {
    const int count = std::min(step, rows - row);
    if (GDALRasterIO(band, GF_Read, 0, row, raster.columns, count,
                     &raster.values[static_cast<std::size_t>(row) * raster.columns], raster.columns,
                     count, GDT_Float32, 0, 0) != CE_None) {
      sandbox.ThrowDamaged();
    }
    GDALFlushCache(GDALGetBandDataset(band));
  }
  int has_gaps = 0;
  const double gap = GDALGetRasterNoDataValue(band, &has_gaps);
  const double scale = GDALGetRasterScale(band, nullptr);
  const double offset = GDALGetRasterOffset(band, nullptr);
  for (float& value : raster.values) {
    const bool missing = has_gaps != 0 && std::abs(gap) < 1e30 && value == static_cast<float>(gap);
    value = missing || !(std::abs(value) < 1e30) ? std::numeric_limits<float>::quiet_NaN()
                                                 : static_cast<float>(value * scale + offset);
  }
}

}  // namespace

Raster ReadFirstBand(std::span<const File> files) {
  Sandbox sandbox;
  const Dataset dataset = OpenRaster(files, sandbox);
  CheckRasterShape(dataset.get());
  Raster raster{.columns = GDALGetRasterXSize(dataset.get()),
                .crs = CrsText(GDALGetSpatialRef(dataset.get()))};
  if (GDALGetGeoTransform(dataset.get(), raster.transform.data()) != CE_None) {
    throw Failure(
        "the raster does not say where it lies; put its world file beside it, or give its corners "
        "with `gdal_translate -a_ullr`");
  }
  GDALRasterBandH band = GDALGetRasterBand(dataset.get(), 1);
  raster.unit = GDALGetRasterUnitType(band);
  ReadCells(band, sandbox, raster);
  return raster;
}

}  // namespace skyglean::gdal
