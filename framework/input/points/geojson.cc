// Sites and tracks from GeoJSON (RFC 7946).
#include <map>
#include <nlohmann/json.hpp>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/wording.h"
#include "input/points/formats.h"
#include "input/text/cells.h"
#include "input/text/json_input.h"
#include "skyglean/error.h"

namespace skyglean::geo {
namespace {

constexpr std::size_t kMaxProperties = 4096;

// Before RFC 7946 a file could name another system, and GIS programs still do so.
void TakeCrs(const Json& root, const FileOptions& options, PointRows& points) {
  const std::string name = TextIn(Member(Member(Member(root, "crs"), "properties"), "name"));
  const int code = AsInteger(ParseDecimal(name.substr(name.rfind(':') + 1))).value_or(0);
  // WGS84, with and without heights; ETRS89 and NAD83, which are within two metres of it.
  points.geographic =
      options.crs.empty() && (Member(root, "crs").is_null() || name.ends_with("CRS84") ||
                              code == 4326 || code == 4979 || code == 4258 || code == 4269);
  if (points.geographic || !options.crs.empty()) return;
  if (name.empty()) points.Fail(0, "the file's crs has no name; set crs, such as EPSG:4326");
  points.crs_is_optional = (code > 32600 && code <= 32660) || (code > 32700 && code <= 32760) ||
                           (code >= 25828 && code <= 25838);  // the zones of UTM
  points.crs = points.crs_is_optional ? absl::StrCat("EPSG:", code) : name;
}

std::vector<const Json*> FeaturesOf(const Json& root, const std::string& file) {
  const Json& list = root.is_array() ? root : Member(root, "features");
  std::vector<const Json*> features;
  if (list.is_array()) {
    for (const Json& feature : list) features.push_back(&feature);
  } else if (root.contains("geometry") || root.contains("coordinates")) {
    features.push_back(&root);
  } else {
    throw InputError({.file = file}, "this JSON is not GeoJSON: it has no list of \"features\"");
  }
  return features;
}

const Json& GeometryOf(const Json& feature) {
  return feature.contains("coordinates") ? feature : Member(feature, "geometry");
}

const Json& PropertyOf(const Json& feature, const char* key) {
  return Member(Member(feature, "properties"), key);
}

// As `plan` exports it: in several parts if it crosses the antimeridian.
bool IsTimedLine(const Json& feature) {
  const std::string type = TextIn(Member(GeometryOf(feature), "type"));
  return (type == "LineString" || type == "MultiLineString") &&
         PropertyOf(feature, "times_s").is_array();
}

// Those of all its parts, in order.
std::vector<const Json*> PositionsOf(const Json& line) {
  const bool in_parts = TextIn(Member(GeometryOf(line), "type")) == "MultiLineString";
  const Json& coordinates = Member(GeometryOf(line), "coordinates");
  std::vector<const Json*> positions;
  for (const Json& entry : coordinates) {
    if (!in_parts) {
      positions.push_back(&entry);
      continue;
    }
    for (const Json& position : entry) positions.push_back(&position);
  }
  return positions;
}

PointRow RowAt(const Json& coordinates, int number, const PointRows& points) {
  const bool listed = coordinates.is_array() && coordinates.size() >= 2;
  const std::optional<double> x = listed ? NumberIn(coordinates[0]) : std::nullopt;
  const std::optional<double> y = listed ? NumberIn(coordinates[1]) : std::nullopt;
  if (!x || !y) points.Fail(number, "its coordinates are not [longitude, latitude]");
  return {.number = number, .position = {*x, *y, 0}};
}

gdal::Feature ShapeOf(const Json& source, int number, const PointRows& points) {
  gdal::Feature feature{.number = number, .geometry = TextIn(Member(GeometryOf(source), "type"))};
  const Json& coordinates = Member(GeometryOf(source), "coordinates");
  if (feature.geometry == "Point") feature.points = {RowAt(coordinates, number, points).position};
  if (feature.geometry != "MultiPoint") return feature;
  if (!coordinates.is_array() || coordinates.empty()) return {.number = number};
  for (const Json& pair : coordinates)
    feature.points.push_back(RowAt(pair, number, points).position);
  return feature;
}

gdal::Layer LayerOf(const Json& root, const PointRows& points) {
  gdal::Layer layer;
  std::map<std::string, int> fields;
  const auto add = [&](const std::string& key, const Json& value) {
    const auto [field, is_new] = fields.emplace(key, static_cast<int>(fields.size()));
    if (is_new) layer.fields.push_back(key);
    if (fields.size() > kMaxProperties) {
      points.Fail(0, absl::StrCat("the features have more than the limit of ", kMaxProperties,
                                  " properties"));
    }
    layer.features.back().values.emplace_back(field->second, TextIn(value));
  };
  int number = 0;
  for (const Json* source : FeaturesOf(root, points.file)) {
    ++number;
    if (IsTimedLine(*source)) continue;
    layer.features.push_back(ShapeOf(*source, number, points));
    const Json& properties = Member(*source, "properties");
    bool has_id = false;
    for (auto property = properties.begin(); properties.is_object() && property != properties.end();
         ++property) {
      add(property.key(), *property);
      has_id = has_id || (LettersOf(property.key()) == "id" && !IsMissing(TextIn(*property)));
    }
    if (!has_id && !Member(*source, "id").is_null()) add("id", Member(*source, "id"));
  }
  return layer;
}

const Json& ChosenLine(const Json& root, const std::string& route, const PointRows& points) {
  std::vector<const Json*> lines;
  std::vector<std::string> names;
  for (const Json* feature : FeaturesOf(root, points.file)) {
    if (TextIn(Member(GeometryOf(*feature), "type")) != "LineString" && !IsTimedLine(*feature)) {
      continue;
    }
    lines.push_back(feature);
    names.push_back(TextIn(PropertyOf(*feature, "name")));
  }
  if (lines.empty()) points.Fail(0, "the file has no LineString to follow");
  return *lines[ChooseOne(names, "route", route, points)];
}

}  // namespace

void ReadGeoJsonSites(std::string_view text, const FileOptions& options, PointRows& points) {
  points.counts = "feature";
  const gdal::Layer layer = [&] {
    const Json root = ParseJson(text, points.file);
    TakeCrs(root, options, points);
    return LayerOf(root, points);
  }();
  ReadLayerSites(layer, options, points);
}

void ReadGeoJsonTrack(std::string_view text, const FileOptions& options, PointRows& points) {
  const Json root = ParseJson(text, points.file);
  points.counts = "position";
  points.is_exact = true;
  points.datum = Datum::kGround;
  points.time_unit_s = 1;
  TakeCrs(root, options, points);
  const Json& line = ChosenLine(root, options.route, points);
  const std::vector<const Json*> coordinates = PositionsOf(line);
  const Json& times = PropertyOf(line, "times_s");
  const Json& heights = PropertyOf(line, "heights_m");
  const auto fits = [&](const Json& list) {
    return list.is_array() && list.size() == coordinates.size();
  };
  points.has_altitude = !heights.is_null();
  if (!fits(times) || (points.has_altitude && !fits(heights))) {
    points.Fail(0,
                "the line needs the property times_s, and may have heights_m: lists with one "
                "number for each position");
  }
  for (int i = 0; i < std::ssize(coordinates); ++i) {
    PointRow row = RowAt(*coordinates[i], i + 1, points);
    const std::optional<double> time_s = NumberIn(times[i]);
    const std::optional<double> height_m = points.has_altitude ? NumberIn(heights[i]) : 0.0;
    if (!time_s || !height_m) points.Fail(row.number, "its time or height is not a number");
    row.time = *time_s;
    row.position.z = *height_m;
    points.Add(std::move(row));
  }
}

}  // namespace skyglean::geo
