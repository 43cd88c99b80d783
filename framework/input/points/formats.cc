#include "input/points/formats.h"

#include <algorithm>
#include <filesystem>
#include <initializer_list>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/encoding.h"
#include "core/wording.h"
#include "input/geo/gdal_loader.h"
#include "input/text/cells.h"
#include "input/text/json_input.h"
#include "skyglean/text_file.h"

namespace skyglean::geo {
namespace {

constexpr std::string_view kShapefileMark("\0\0\x27\x0A", 4);
constexpr auto kShapefileSides = {".shx", ".dbf", ".prj", ".cpg"};

std::string ExtensionOf(const std::string& name) {
  return absl::AsciiStrToLower(std::filesystem::path(name).extension().string());
}

void RefuseOtherFormats(std::string_view bytes, const PointRows& points) {
  const std::string extension = ExtensionOf(points.file);
  if (bytes.starts_with("ULog\x01")) {
    points.Fail(0,
                "this is a binary log of PX4's; convert it with `ulog2csv -m "
                "vehicle_global_position`, from pyulog");
  }
  if (bytes.starts_with("\xA3\x95\x80") || extension == ".tlog") {
    points.Fail(
        0,
        "this is a binary log of ArduPilot's or MAVLink's; convert it with Mission Planner, "
        "or with `mavlogdump.py --format csv --types POS,GLOBAL_POSITION_INT`");
  }
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    points.Fail(0,
                "this is an old office document, or one with a password; save it as xlsx or CSV "
                "without one");
  }
  if (bytes.starts_with("\x1F\x8B"))
    points.Fail(0, "the file is compressed; unpack it with gunzip");
  if (std::ranges::find(kShapefileSides, extension) != kShapefileSides.end()) {
    points.Fail(0, "this is a side file of a Shapefile; name the one that ends in .shp");
  }
}

std::string Decoded(std::string_view bytes, const FileOptions& options, PointRows& points) {
  DecodedText decoded = DecodeTextAs(bytes, points.file, options.encoding);
  if (!decoded.guessed_encoding.empty()) points.guessed_encoding = decoded.guessed_encoding;
  return std::move(decoded.text);
}

void ReadTable(std::string_view text, Content content, const FileOptions& options,
               PointRows& points) {
  if (content == Content::kSites) return ReadTableSites(text, options, points);
  const std::optional<std::string> messages = DataflashTable(text, points);
  ReadTableTrack(messages ? *messages : text, options, points);
}

void ReadText(const std::string& text, Content content, const FileOptions& options,
              PointRows& points) {
  const bool sites = content == Content::kSites;
  const std::string_view start = Trimmed(text).substr(0, 5);
  if (start == "<?xml" || start.starts_with("<kml") || start.starts_with("<gpx") ||
      start.starts_with("<!") || start == "<html" || start == "<OGRV") {
    return ReadXml({&text, 1}, content, options, points);
  }
  if (!options.layer.empty()) points.Fail(0, "the file has no layers or sheets; leave out layer");
  if (LooksLikeJson(text, points.file)) {
    return sites ? ReadGeoJsonSites(text, options, points)
                 : ReadGeoJsonTrack(text, options, points);
  }
  if (sites &&
      (text.find("NODE_COORD_SECTION") != std::string::npos || points.file.ends_with(".tsp"))) {
    return ReadTsplibSites(text, points);
  }
  ReadTable(text, content, options, points);
}

void ReadGisFile(gdal::Format format, std::span<const gdal::File> files, Content content,
                 const FileOptions& options, PointRows& points) {
  if (content == Content::kTrack) {
    points.Fail(0, "a track is not read from a Shapefile or a GeoPackage; save it as CSV or GPX");
  }
  ReadGisSites(format, files, options, points);
}

void AddSideFiles(std::vector<gdal::File>& files, PointRows& points) {
  for (const std::string extension : kShapefileSides) {
    for (const std::string& spelling : {extension, absl::AsciiStrToUpper(extension)}) {
      const std::string path = std::filesystem::path(points.file).replace_extension(spelling);
      std::error_code error;
      if (!std::filesystem::is_regular_file(path, error)) continue;
      files.push_back({"sites" + extension, ReadFileBytes(path, kMaxTextFileBytes)});
      points.side_files.push_back(path);
      break;
    }
  }
}

// The one that `layer` picks, and then its side files.
std::vector<gdal::File> ZippedShapefile(std::vector<gdal::File> members, const FileOptions& options,
                                        const PointRows& points) {
  std::vector<std::string> names;
  std::vector<std::string> paths;
  for (const gdal::File& member : members) {
    if (ExtensionOf(member.name) != ".shp") continue;
    names.push_back(std::filesystem::path(member.name).stem());
    paths.push_back(member.name);
  }
  const std::string path = paths[ChooseOne(names, "layer", options.layer, points)];
  const std::string stem = path.substr(0, path.size() - 3);
  std::vector<gdal::File> files;
  for (gdal::File& member : members) {
    if (member.name.size() != path.size() || !member.name.starts_with(stem)) continue;
    files.push_back({"sites" + ExtensionOf(member.name), std::move(member.bytes)});
    if (member.name == path) std::swap(files.front(), files.back());
  }
  return files;
}

void ReadArchive(std::string_view bytes, Content content, const FileOptions& options,
                 PointRows& points) {
  const auto wanted = [](const std::string& name) {
    static constexpr auto kWanted = {".kml", ".shp", ".shx", ".dbf",
                                     ".prj", ".cpg", ".xml", ".rels"};
    return !name.starts_with("__MACOSX/") &&
           (std::ranges::find(kWanted, ExtensionOf(name)) != kWanted.end() ||
            name == "_rels/.rels");
  };
  std::vector<gdal::File> members = WithGdal(
      points.file, [&](const gdal::Module& module) { return module.Unzip(bytes, wanted); });
  const auto has = [&](std::string_view ending) {
    return std::ranges::any_of(members, [&](const gdal::File& member) {
      return absl::AsciiStrToLower(member.name).ends_with(ending);
    });
  };
  if (has("xl/workbook.xml")) {
    return ReadTable(WorkbookTable(members, options, points), content, options, points);
  }
  if (has(".shp")) {
    FileOptions chosen = options;
    chosen.layer.clear();
    return ReadGisFile(gdal::Format::kShapefile,
                       ZippedShapefile(std::move(members), options, points), content, chosen,
                       points);
  }
  if (!has(".kml")) {
    points.Fail(0,
                "this archive is no KMZ file, xlsx workbook or zipped Shapefile; unpack it, or "
                "save it as one of those");
  }
  std::vector<std::string> texts;
  for (gdal::File& member : members) {
    if (ExtensionOf(member.name) != ".kml") continue;
    texts.push_back(Decoded(std::exchange(member.bytes, {}), options, points));
  }
  ReadXml(texts, content, options, points);
}

}  // namespace

void ReadPoints(std::string bytes, Content content, const FileOptions& options, PointRows& points) {
  RefuseOtherFormats(bytes, points);
  if (bytes.starts_with("PK\x03\x04")) return ReadArchive(bytes, content, options, points);
  const bool shapefile = bytes.starts_with(kShapefileMark);
  if (!shapefile && !bytes.starts_with("SQLite format 3")) {
    const std::string text = Decoded(std::exchange(bytes, {}), options, points);
    return ReadText(text, content, options, points);
  }
  std::vector<gdal::File> files;
  files.push_back({"sites", std::move(bytes)});
  std::error_code error;
  if (shapefile) {
    AddSideFiles(files, points);
  } else if (std::filesystem::file_size(points.file + "-wal", error) > 0 && !error) {
    points.Fail(0,
                "a program has the file open, and keeps its latest edits in the -wal file beside "
                "it; close it there first");
  }
  ReadGisFile(shapefile ? gdal::Format::kShapefile : gdal::Format::kGeoPackage, files, content,
              options, points);
}

std::size_t ChooseOne(std::span<const std::string> names, const char* key, const std::string& value,
                      const PointRows& points) {
  if (value.empty() && names.size() == 1) return 0;
  if (!value.empty() && std::ranges::count(names, value) == 1) {
    return std::ranges::find(names, value) - names.begin();
  }
  const int number = AsInteger(ParseDecimal(value)).value_or(0);
  if (number >= 1 && number <= std::ssize(names)) return number - 1;
  std::vector<std::string> known;
  for (const std::string& name : names) {
    const bool plain = !name.empty() && known.size() < 20 && std::ranges::count(names, name) == 1;
    known.push_back(plain ? InQuotes(name) : absl::StrCat(known.size() + 1));
  }
  points.Fail(0, absl::StrCat(value.empty() ? "the file holds several that would do"
                                            : absl::StrCat(key, " is ", InQuotes(value),
                                                           ", which does not pick one"),
                              "; set ", key, " to ", Alternatives(known)));
}

}  // namespace skyglean::geo
