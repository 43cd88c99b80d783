// Tracks from GPX and KML. GDAL would keep only the first and last time of a KML track.
#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/wording.h"
#include "input/points/formats.h"
#include "input/points/timestamps.h"
#include "input/points/xml_formats.h"

namespace skyglean::geo {
namespace {

struct XmlFix {
  int line = 0;
  XmlPlace place;
  std::string_view time;
};

void AddFixes(const std::vector<XmlFix>& fixes, const FileOptions& options, PointRows& points) {
  // Programs write 0 where they have no altitude.
  points.has_altitude = std::ranges::any_of(
      fixes, [](const XmlFix& fix) { return fix.place.altitude_m.value_or(0) != 0; });
  std::vector<Timestamp> stamps;
  for (const XmlFix& fix : fixes) {
    if (fix.time.empty() || (points.has_altitude && !fix.place.altitude_m)) {
      points.LeaveOut(fix.line);
      continue;
    }
    const std::optional<Timestamp> stamp = ParseTimestamp(fix.time);
    if (!stamp)
      points.Fail(fix.line, InQuotes(fix.time) + " is not a time such as 2025-03-31T14:05:00Z");
    stamps.push_back(*stamp);
    points.Add({.number = fix.line,
                .position = {fix.place.longitude_deg, fix.place.latitude_deg,
                             fix.place.altitude_m.value_or(0)}});
  }
  if (stamps.empty()) points.Fail(0, "the track has no times; export it with them, or as CSV");
  SetTimes(stamps, options, points);
}

struct KmlFlight {
  const XmlFile* xml = nullptr;
  std::vector<pugi::xml_node> placemarks;  // one with a gx:Track, or points with a time each
};

pugi::xml_node TimeOfPlacemark(pugi::xml_node placemark) {
  const pugi::xml_node when = ChildNamed(ChildNamed(placemark, "TimeStamp"), "when");
  return when ? when : ChildNamed(ChildNamed(placemark, "TimeSpan"), "begin");
}

// A gx:Track, or else the points of one folder that have times.
std::vector<KmlFlight> FlightsIn(std::span<const XmlFile> files, std::vector<std::string>& names) {
  std::vector<KmlFlight> tracks;
  std::vector<KmlFlight> folders;
  for (const XmlFile& xml : files) {
    for (const pugi::xml_node placemark : ElementsNamed(xml.root(), "Placemark")) {
      if (!ElementsNamed(placemark, "Track").empty()) {
        tracks.push_back({&xml, {placemark}});
      } else if (TimeOfPlacemark(placemark) && ChildNamed(placemark, "Point")) {
        if (folders.empty() || folders.back().placemarks[0].parent() != placemark.parent()) {
          folders.push_back({&xml});
        }
        folders.back().placemarks.push_back(placemark);
      }
    }
  }
  for (const KmlFlight& flight : tracks.empty() ? folders : tracks) {
    const pugi::xml_node first = flight.placemarks.front();
    names.emplace_back(TextOf(ChildNamed(tracks.empty() ? first.parent() : first, "name")));
  }
  return tracks.empty() ? folders : tracks;
}

void AddTrackFixes(const XmlFile& xml, pugi::xml_node track, std::vector<XmlFix>& fixes,
                   PointRows& points) {
  std::vector<pugi::xml_node> times;
  std::vector<pugi::xml_node> places;
  for (const pugi::xml_node child : track.children()) {
    if (NameOf(child) == "when") times.push_back(child);
    if (NameOf(child) == "coord") places.push_back(child);
  }
  if (times.size() != places.size()) {
    points.Fail(xml.LineOf(track),
                absl::StrCat("the track has ", times.size(), " times and ", places.size(),
                             " positions; export it again with a time for each"));
  }
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (TextOf(places[i]).empty()) {
      points.LeaveOut(xml.LineOf(places[i]));
    } else {
      fixes.push_back({xml.LineOf(places[i]), KmlPlace(xml, places[i], points), TextOf(times[i])});
    }
  }
}

}  // namespace

void ReadGpxTrack(const XmlFile& xml, const FileOptions& options, PointRows& points) {
  std::vector<pugi::xml_node> tracks = ElementsNamed(xml.root(), "trk");
  std::erase_if(tracks, [](pugi::xml_node track) { return ElementsNamed(track, "trkpt").empty(); });
  if (tracks.empty())
    points.Fail(0, "the file has no track; waypoints and routes can serve as sites");
  std::vector<std::string> names;
  names.reserve(tracks.size());
  for (const pugi::xml_node track : tracks) names.emplace_back(TextOf(ChildNamed(track, "name")));
  std::vector<XmlFix> fixes;
  for (const pugi::xml_node point :
       ElementsNamed(tracks[ChooseOne(names, "route", options.route, points)], "trkpt")) {
    fixes.push_back(
        {xml.LineOf(point), GpxPlace(xml, point, points), TextOf(ChildNamed(point, "time"))});
  }
  points.datum = Datum::kSea;
  AddFixes(fixes, options, points);
}

void ReadKmlTrack(std::span<const XmlFile> files, const FileOptions& options, PointRows& points) {
  std::vector<std::string> names;
  const std::vector<KmlFlight> flights = FlightsIn(files, names);
  if (flights.empty()) {
    points.Fail(0,
                "the file has no gx:Track, and no points with times; a plain path has no times, so "
                "export the flight as GPX or CSV");
  }
  const auto& [xml, placemarks] = flights[ChooseOne(names, "route", options.route, points)];
  std::vector<XmlFix> fixes;
  for (const pugi::xml_node placemark : placemarks) {
    const std::vector<pugi::xml_node> tracks = ElementsNamed(placemark, "Track");
    for (const pugi::xml_node track : tracks) AddTrackFixes(*xml, track, fixes, points);
    if (!tracks.empty()) continue;
    const pugi::xml_node point = ChildNamed(placemark, "Point");
    const pugi::xml_node coordinates = ChildNamed(point, "coordinates");
    fixes.push_back({xml->LineOf(placemark),
                     KmlPlace(*xml, coordinates ? coordinates : point, points),
                     TextOf(TimeOfPlacemark(placemark))});
  }
  const std::vector<pugi::xml_node> modes = ElementsNamed(placemarks.front(), "altitudeMode");
  const std::string_view mode = modes.empty() ? "" : TextOf(modes.front());
  points.datum = mode == "absolute"           ? Datum::kSea
                 : mode == "relativeToGround" ? Datum::kGround
                                              : Datum::kUnknown;
  AddFixes(fixes, options, points);
}

}  // namespace skyglean::geo
