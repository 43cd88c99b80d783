#include "input/points/file_options.h"

#include <array>
#include <span>
#include <utility>

#include "core/encoding.h"
#include "core/wording.h"
#include "skyglean/sites.h"

namespace skyglean {
namespace geo {
namespace {

struct ColumnKey {
  Column column;
  const char* help;
};

constexpr auto kCoordinateKeys = std::to_array<ColumnKey>({{Column::kLatitude, "Degrees north"},
                                                           {Column::kLongitude, "Degrees east"},
                                                           {Column::kX, "The distance east"},
                                                           {Column::kY, "The distance north"}});
constexpr auto kSiteKeys =
    std::to_array<ColumnKey>({{Column::kId, "The site's id, which no other may have"},
                              {Column::kName, "A name to show beside the id"},
                              {Column::kDevices, "The number of devices there"}});
constexpr auto kTrackKeys = std::to_array<ColumnKey>(
    {{Column::kTime, "A number, a date and time, or a time of day"},
     {Column::kDate, "The date, if it stands apart from the time of day"},
     {Column::kAltitude, "The altitude"},
     {Column::kDown, "In place of altitude, a coordinate that grows downwards"}});

Parameter LengthUnitKey(const char* key, const char* help) {
  return Parameter::Choice(key, {"m", "km", "cm", "mm", "ft"}, help).Optional();
}

std::vector<Parameter> DeclareFile(const std::string& help, std::span<const ColumnKey> own_columns,
                                   std::vector<Parameter> units) {
  std::vector<Parameter> columns;
  for (const std::span<const ColumnKey> keys : {{kCoordinateKeys}, own_columns}) {
    for (const ColumnKey& key : keys) {
      columns.push_back(Parameter::Text(KeyOf(key.column), key.help).Optional());
    }
  }
  columns.push_back(
      Parameter::Text("ignore", "Columns to leave out without a warning").List().Optional());
  units.push_back(LengthUnitKey("length", "Of x and y"));
  units.push_back(Parameter::Choice("angle", {"deg", "degE7", "degE6", "rad"},
                                    "Of latitude and longitude; degE7 is degrees times 10 million")
                      .Optional());
  return {
      Parameter::File("file", help),
      Parameter::Block("columns", std::move(columns),
                       "The heading, or the number from 1, of each column that is not recognised")
          .Optional(),
      Parameter::Block("units", std::move(units), "Where the headings give none, or a wrong one")
          .Optional(),
      Parameter::Text("encoding", "Such as windows-1250; if not given, UTF-8, UTF-16 or a guess")
          .Optional(),
      Parameter::Text("crs",
                      "The coordinate system of x and y, such as EPSG:2056, in place of any that "
                      "the file names")
          .Optional(),
      Parameter::Text("layer", "The layer, sheet or KML folder to read, if several would do")
          .Optional()};
}

std::string TextOrNothing(const Parameters& block, const char* key) {
  return block.Has(key) ? block.Text(key) : "";
}

void ReadColumnKeys(const Parameters& block, std::span<const ColumnKey> own, FileOptions& options) {
  for (const std::span<const ColumnKey> keys : {{kCoordinateKeys}, own}) {
    for (const ColumnKey& key : keys) {
      if (block.Has(KeyOf(key.column))) options.columns[key.column] = block.Text(KeyOf(key.column));
    }
  }
  if (block.Has("ignore")) options.ignored = block.Texts("ignore");
  if ((block.Has("latitude") || block.Has("longitude")) && (block.Has("x") || block.Has("y"))) {
    block.Fail("", "name either latitude and longitude, or x and y");
  }
  if (options.columns.contains(Column::kAltitude) && options.columns.contains(Column::kDown)) {
    block.Fail("down", "name either altitude or down");
  }
}

void ReadUnitKey(const Parameters& block, const char* key, std::initializer_list<Column> columns,
                 FileOptions& options) {
  if (!block.Has("units") || !block.Block("units").Has(key)) return;
  for (const Column column : columns) {
    options.units[column] = UnitOf(column, block.Block("units").Text(key)).value();
  }
}

FileOptions CommonOptions(const Parameters& block, std::span<const ColumnKey> own_columns) {
  FileOptions options{.encoding = TextOrNothing(block, "encoding"),
                      .crs = TextOrNothing(block, "crs"),
                      .layer = TextOrNothing(block, "layer")};
  if (block.Has("encoding") && !IsKnownEncoding(options.encoding)) {
    block.Fail("encoding", "no encoding is named " + InQuotes(options.encoding) +
                               "; `iconv --list` shows the names, such as windows-1250");
  }
  if (block.Has("columns")) ReadColumnKeys(block.Block("columns"), own_columns, options);
  ReadUnitKey(block, "length", {Column::kX, Column::kY}, options);
  ReadUnitKey(block, "angle", {Column::kLatitude, Column::kLongitude}, options);
  if (block.Has("crs") && options.units.contains(Column::kX)) {
    block.Fail("crs", "a coordinate system has its own unit, so leave out units.length");
  }
  return options;
}

}  // namespace

FileOptions SiteFileOptions(const Parameters& block) { return CommonOptions(block, kSiteKeys); }

FileOptions TrackFileOptions(const Parameters& block) {
  FileOptions options = CommonOptions(block, kTrackKeys);
  ReadUnitKey(block, "time", {Column::kTime}, options);
  ReadUnitKey(block, "altitude", {Column::kAltitude, Column::kDown}, options);
  options.route = TextOrNothing(block, "route");
  if (block.Has("date_order")) {
    options.date_order = block.Is("date_order", "day_first")     ? DateOrder::kDayFirst
                         : block.Is("date_order", "month_first") ? DateOrder::kMonthFirst
                                                                 : DateOrder::kYearFirst;
  }
  if (!block.Is("home_altitude", "auto")) options.home_altitude_m = block.Number("home_altitude");
  return options;
}

}  // namespace geo

std::vector<Parameter> SiteFileParameters(const std::string& meaning) {
  return geo::DeclareFile(
      "Positions, " + meaning +
          ": CSV, xlsx, GeoJSON, KML, KMZ, GPX, Shapefile, GeoPackage or TSPLIB",
      geo::kSiteKeys, {});
}

std::vector<Parameter> TrackFileParameters() {
  std::vector<Parameter> keys = geo::DeclareFile(
      "A flight log: a table with times and positions, GPX, KML, or an exported GeoJSON route",
      geo::kTrackKeys,
      {Parameter::Choice("time", {"s", "ms", "us", "ns", "min", "h", "d"},
                         "Of times that are numbers; spreadsheets count in days")
           .Optional(),
       geo::LengthUnitKey("altitude", "Of altitudes")});
  keys.push_back(
      Parameter::Text("route", "Which one, by name or number, if the file has several").Optional());
  keys.push_back(Parameter::Choice("date_order", {"day_first", "month_first", "year_first"},
                                   "Of dates such as 03/04/25, if the log does not show it")
                     .Optional());
  keys.push_back(Parameter::Number("home_altitude", Unit::kMetre,
                                   "What the file's altitude is on the ground; auto goes by the "
                                   "take-off and the landing")
                     .Default("auto")
                     .Keyword("auto")
                     .Range(-1e4, 1e4));
  return keys;
}

}  // namespace skyglean
