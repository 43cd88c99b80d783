#include "input/points/xml_formats.h"

#include <vector>

#include "absl/strings/str_split.h"
#include "core/wording.h"
#include "input/points/formats.h"
#include "input/text/cells.h"

namespace skyglean::geo {
namespace {

constexpr std::size_t kMaxCoordinatesBytes = 1000;

std::optional<double> XmlNumber(std::string_view text) {
  return text.find(',') == std::string_view::npos ? ParseUngrouped(text) : std::nullopt;
}

}  // namespace

XmlPlace GpxPlace(const XmlFile& xml, pugi::xml_node point, const PointRows& points) {
  const auto number = [&](const char* name, std::string_view text) {
    const std::optional<double> value = XmlNumber(text);
    if (value) return *value;
    points.Fail(xml.LineOf(point), std::string(name) + " is " + InQuotes(text) +
                                       ", which is not a number with a decimal point");
  };
  XmlPlace place{number("lon", point.attribute("lon").value()),
                 number("lat", point.attribute("lat").value())};
  const std::string_view elevation = TextOf(ChildNamed(point, "ele"));
  if (!IsMissing(elevation)) place.altitude_m = number("ele", elevation);
  return place;
}

XmlPlace KmlPlace(const XmlFile& xml, pugi::xml_node coordinates, const PointRows& points) {
  const std::string text(TextOf(coordinates).substr(0, kMaxCoordinatesBytes));
  std::vector<double> numbers;
  bool valid = true;
  for (const absl::string_view part :
       absl::StrSplit(text, absl::ByAnyChar(", \t\n"), absl::SkipEmpty())) {
    const std::optional<double> number = XmlNumber({part.data(), part.size()});
    valid = valid && number;
    numbers.push_back(number.value_or(0));
  }
  if (!valid || numbers.size() < 2 || numbers.size() > 3) {
    points.Fail(
        xml.LineOf(coordinates),
        "the coordinates " + InQuotes(text) +
            " are not a longitude, a latitude and perhaps an altitude, with decimal points");
  }
  return {numbers[0], numbers[1], numbers.size() == 3 ? std::optional(numbers[2]) : std::nullopt};
}

void ReadXml(std::span<const std::string> texts, Content content, const FileOptions& options,
             PointRows& points) {
  std::size_t parts = 0;
  std::vector<XmlFile> files;
  for (const std::string& text : texts) {
    const XmlFile& xml = files.emplace_back(text, points.file, parts);
    const std::string_view root = NameOf(xml.root());
    const bool bare_kml = root == "Document" || root == "Folder";
    if (root == "kml" || bare_kml || (root == "gpx" && texts.size() == 1)) continue;
    points.Fail(xml.LineOf(xml.root()),
                "this XML starts with " + InQuotes(root) +
                    ", so it is neither KML nor GPX; save it as one of them");
  }
  if (!options.crs.empty()) points.Fail(0, "KML and GPX are always in WGS84; leave out crs");
  points.geographic = true;
  const bool gpx = NameOf(files.front().root()) == "gpx";
  if (content == Content::kSites) {
    return gpx ? ReadGpxSites(files.front(), options, points)
               : ReadKmlSites(files, options, points);
  }
  if (!options.columns.empty() || !options.layer.empty()) {
    points.Fail(0, "a track in KML or GPX has no columns or layers; leave those keys out");
  }
  gpx ? ReadGpxTrack(files.front(), options, points) : ReadKmlTrack(files, options, points);
}

}  // namespace skyglean::geo
