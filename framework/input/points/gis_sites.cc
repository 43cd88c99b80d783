// Sites from a Shapefile or a GeoPackage.
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/encoding.h"
#include "core/wording.h"
#include "input/geo/gdal_loader.h"
#include "input/points/formats.h"

namespace skyglean::geo {
namespace {

template <typename Visit>
void ForEachText(gdal::Layer& layer, const Visit& visit) {
  for (std::string& field : layer.fields) visit(field);
  for (gdal::Feature& feature : layer.features) {
    for (auto& [index, value] : feature.values) visit(value);
  }
}

// Programs write UTF-8 under any declaration, and other text is seldom valid UTF-8 by chance.
void DecodeLayer(gdal::Layer& layer, const FileOptions& options, PointRows& points) {
  std::string foreign;
  ForEachText(layer, [&](const std::string& text) {
    if (!IsAscii(text)) absl::StrAppend(&foreign, text, "\n");
  });
  if (options.encoding.empty() && IsUtf8(foreign)) return;
  std::string encoding = options.encoding.empty() ? layer.encoding : options.encoding;
  // GDAL's name for the code page of Windows in the West.
  if (options.encoding.empty() && encoding == "ISO-8859-1") encoding = "windows-1252";
  if (options.encoding.empty() && !ToUtf8(foreign, encoding).complete) {
    encoding = points.guessed_encoding = GuessEncoding(foreign);
  }
  ForEachText(layer, [&](std::string& text) {
    if (IsAscii(text)) return;
    Conversion conversion = ToUtf8(text, encoding);
    if (!conversion.complete || !IsUtf8(conversion.utf8)) {
      points.Fail(
          0, "the text is not valid in " + InQuotes(encoding) + "; set encoding to the right one");
    }
    text = std::move(conversion.utf8);
  });
}

bool HasPoints(const gdal::Layer& layer) {
  return std::ranges::any_of(layer.features,
                             [](const gdal::Feature& feature) { return !feature.points.empty(); });
}

gdal::Layer ChosenLayer(std::vector<gdal::Layer> layers, const FileOptions& options,
                        const PointRows& points) {
  if (options.layer.empty() && std::ranges::any_of(layers, HasPoints)) {
    std::erase_if(layers, [](const gdal::Layer& layer) { return !HasPoints(layer); });
  }
  if (layers.empty()) points.Fail(0, "the file has no layer of features");
  std::vector<std::string> names;
  names.reserve(layers.size());
  for (const gdal::Layer& layer : layers) names.push_back(layer.name);
  return std::move(layers[ChooseOne(names, "layer", options.layer, points)]);
}

void SettleUnknownSystem(const FileOptions& options, PointRows& points) {
  if (options.units.contains(Column::kX)) {
    const double unit_m = options.units.at(Column::kX);
    for (PointRow& row : points.rows)
      row.position = {row.position.x * unit_m, row.position.y * unit_m};
    return;
  }
  points.Fail(0,
              "the file names no coordinate system, as a Shapefile does in its .prj file; set crs, "
              "such as EPSG:4326 for degrees, or units: {length: m} for plain metres");
}

}  // namespace

void ReadGisSites(gdal::Format format, std::span<const gdal::File> files,
                  const FileOptions& options, PointRows& points) {
  const bool shapefile = format == gdal::Format::kShapefile;
  const auto lacks = [&](const char* name) {
    return shapefile && std::ranges::find(files, name, &gdal::File::name) == files.end();
  };
  if (lacks("sites.shx"))
    points.Fail(0, "the .shx file of this Shapefile is missing; put it beside it");
  if (lacks("sites.dbf")) {
    points.Warn(0,
                "the .dbf file of this Shapefile is missing, so the sites have no ids, names or "
                "numbers of devices");
  }
  if (shapefile && !options.layer.empty())
    points.Fail(0, "a Shapefile has one layer; leave out layer");
  gdal::Layer layer = ChosenLayer(WithGdal(points.file,
                                           [&](const gdal::Module& module) {
                                             return module.ReadLayers(format, files, options.layer);
                                           }),
                                  options, points);
  DecodeLayer(layer, options, points);
  points.counts = "feature";
  points.crs = layer.crs;
  ReadLayerSites(layer, options, points);
  if (points.crs.empty() && options.crs.empty()) SettleUnknownSystem(options, points);
}

}  // namespace skyglean::geo
