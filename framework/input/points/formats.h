// The reader of each format of sites and flight logs. Each adds to `points`, whose file is set, and
// throws InputError.
#ifndef SKYGLEAN_INPUT_POINTS_FORMATS_H_
#define SKYGLEAN_INPUT_POINTS_FORMATS_H_

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "input/gdal/module.h"
#include "input/points/file_options.h"
#include "input/points/point_rows.h"

namespace skyglean::geo {

enum class Content { kSites, kTrack };

// Tells the format from a file's bytes, and reads it. Side files are looked for by its name.
void ReadPoints(std::string bytes, Content content, const FileOptions& options, PointRows& points);

// Applies the coordinate system that the user or the file names, if there is one.
void TransformToWgs84(const FileOptions& options, bool has_origin, PointRows& points);

// Formats that are text, which is UTF-8 by now.
void ReadTableSites(std::string_view text, const FileOptions& options, PointRows& points);
void ReadTableTrack(std::string_view text, const FileOptions& options, PointRows& points);
void ReadGeoJsonSites(std::string_view text, const FileOptions& options, PointRows& points);
void ReadGeoJsonTrack(std::string_view text, const FileOptions& options, PointRows& points);
void ReadTsplibSites(std::string_view text, PointRows& points);
// GPX or KML. A KMZ file may hold several of the latter.
void ReadXml(std::span<const std::string> texts, Content content, const FileOptions& options,
             PointRows& points);

// The position messages of one of ArduPilot's text logs, as a table with the same line numbers.
// Unset if the text is no such log.
std::optional<std::string> DataflashTable(std::string_view text, const PointRows& points);

// The sheet with the positions, as a table whose lines are its rows.
std::string WorkbookTable(std::span<gdal::File> members, const FileOptions& options,
                          PointRows& points);

// A Shapefile or a GeoPackage. The first of `files` is the main one.
void ReadGisSites(gdal::Format format, std::span<const gdal::File> files,
                  const FileOptions& options, PointRows& points);
// Sites from features, whose text is UTF-8.
void ReadLayerSites(const gdal::Layer& layer, const FileOptions& options, PointRows& points);

// Which of a file's layers or tracks `key` picks, by its name or its number from 1. Without a key
// there must be only one.
std::size_t ChooseOne(std::span<const std::string> names, const char* key, const std::string& value,
                      const PointRows& points);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_POINTS_FORMATS_H_
