#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "input/gdal/parts.h"
#include "input/gdal/sandbox.h"

namespace skyglean::gdal {
namespace {

// GDAL gets an archive of just the members whose sizes are known.
std::string Repacked(std::span<const File> members, Sandbox& sandbox) {
  std::string path = sandbox.Path("book.xlsx");
  void* zip = CPLCreateZip(path.c_str(), nullptr);
  std::array<const char*, 2> options = {"COMPRESSED=NO", nullptr};
  for (const File& member : members) {
    CPLCreateFileInZip(zip, member.name.c_str(), const_cast<char**>(options.data()));
    CPLWriteFileInZip(zip, member.bytes.data(), static_cast<int>(member.bytes.size()));
    CPLCloseFileInZip(zip);
  }
  CPLCloseZip(zip);
  return path;
}

// Registering all drivers would take longer, and load any plugins of GDAL's.
Dataset OpenVectors(Format format, std::span<const File> files, Sandbox& sandbox) {
  const std::string& bytes = files.front().bytes;
  switch (format) {
    case Format::kKml:
      RegisterOGRLIBKML();
      return sandbox.Open(sandbox.Add("sites.kml", bytes), GDAL_OF_VECTOR, "LIBKML");
    case Format::kGpx:
      RegisterOGRGPX();
      return sandbox.Open(sandbox.Add("sites.gpx", bytes), GDAL_OF_VECTOR, "GPX");
    case Format::kGeoPackage:
      RegisterOGRGeoPackage();
      return sandbox.Open(sandbox.Add("sites.gpkg", bytes), GDAL_OF_VECTOR, "GPKG");
    case Format::kWorkbook:
      RegisterOGRXLSX();
      return sandbox.Open(Repacked(files, sandbox), GDAL_OF_VECTOR, "XLSX");
    case Format::kShapefile:
      break;
  }
  RegisterOGRShape();
  for (const File& side : files.subspan(1)) {
    sandbox.Add(std::string("sites.") + CPLGetExtension(side.name.c_str()), side.bytes);
  }
  return sandbox.Open(sandbox.Add("sites.shp", bytes), GDAL_OF_VECTOR, "ESRI Shapefile",
                      {"ENCODING="});
}

void AddPoints(OGRGeometryH geometry, std::vector<Position>& points) {
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
  if (type == wkbPoint && OGR_G_IsEmpty(geometry) == 0) {
    points.push_back({OGR_G_GetX(geometry, 0), OGR_G_GetY(geometry, 0)});
  }
  if (type != wkbMultiPoint && type != wkbGeometryCollection) return;
  for (int i = 0; i < OGR_G_GetGeometryCount(geometry); ++i) {
    AddPoints(OGR_G_GetGeometryRef(geometry, i), points);
  }
}

// A Shapefile pads the number 7 to "7.000000".
std::string FieldText(OGRFeatureH feature, int field) {
  if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field)) != OFTReal) {
    return OGR_F_GetFieldAsString(feature, field);
  }
  std::array<char, 400> text = {};
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(),
                        OGR_F_GetFieldAsDouble(feature, field), std::chars_format::fixed)
              .ptr};
}

// Counts what all the layers of a file hold.
class LayerReader {
 public:
  explicit LayerReader(Format format) : format_(format) {}

  void Read(OGRLayerH source, Layer& layer) {
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(source);
    const int fields = OGR_FD_GetFieldCount(definition);
    for (int i = 0; i < fields; ++i) {
      layer.fields.emplace_back(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)));
    }
    // A database's key is a column like any other to its user.
    const std::string key = OGR_L_GetFIDColumn(source);
    if (!key.empty()) layer.fields.push_back(key);
    layer.crs = CrsText(OGR_L_GetSpatialRef(source));
    const char* encoding = GDALGetMetadataItem(source, "ENCODING_FROM_CPG", "SHAPEFILE");
    if (encoding == nullptr) {
      encoding = GDALGetMetadataItem(source, "ENCODING_FROM_LDID", "SHAPEFILE");
    }
    if (encoding != nullptr) layer.encoding = encoding;
    while (const std::unique_ptr<void, void (*)(OGRFeatureH)> next{OGR_L_GetNextFeature(source),
                                                                   &OGR_F_Destroy}) {
      Feature& feature = layer.features.emplace_back(Converted(next.get(), fields));
      const GIntBig id = OGR_F_GetFID(next.get());
      if (!key.empty()) feature.values.emplace_back(fields, std::to_string(id));
      feature.number = format_ == Format::kWorkbook ? static_cast<int>(id)
                                                    : static_cast<int>(layer.features.size());
    }
  }

 private:
  Feature Converted(OGRFeatureH source, int fields) {
    Feature feature;
    OGRGeometryH geometry = OGR_F_GetGeometryRef(source);
    if (geometry != nullptr && OGR_G_IsEmpty(geometry) == 0) {
      feature.geometry = OGRGeometryTypeToName(OGR_GT_Flatten(OGR_G_GetGeometryType(geometry)));
      AddPoints(geometry, feature.points);
    }
    for (int i = 0; i < fields; ++i) {
      if (OGR_F_IsFieldSetAndNotNull(source, i) == 0) continue;
      std::string text = FieldText(source, i);
      bytes_ += text.size();
      if (!text.empty()) feature.values.emplace_back(i, std::move(text));
    }
    features_ += std::max<std::size_t>(feature.points.size(), 1);
    values_ += feature.values.size();
    if (features_ > kMaxFeatures || values_ > kMaxValues || bytes_ > kMaxExpandedBytes) {
      throw Failure("the file holds more than the limit of " + std::to_string(kMaxFeatures) +
                    " positions, " + std::to_string(kMaxValues) + " values or " +
                    std::to_string(kMaxExpandedBytes >> 20) +
                    " MiB of text; set layer, or save only what is needed");
    }
    return feature;
  }

  Format format_;
  std::size_t features_ = 0;
  std::size_t values_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace

std::vector<Layer> ReadVectorLayers(Format format, std::span<const File> files,
                                    const std::string& layer) {
  Sandbox sandbox;
  const Dataset dataset = OpenVectors(format, files, sandbox);
  std::vector<Layer> layers(GDALDatasetGetLayerCount(dataset.get()));
  LayerReader reader(format);
  for (std::size_t i = 0; i < layers.size(); ++i) {
    OGRLayerH source = GDALDatasetGetLayer(dataset.get(), static_cast<int>(i));
    layers[i].name = OGR_L_GetName(source);
    if (layer.empty() || layer == layers[i].name) reader.Read(source, layers[i]);
  }
  sandbox.CheckErrors();
  return layers;
}

}  // namespace skyglean::gdal
