// Sites from GPX and KML. GDAL takes a coordinate that it cannot read as 0, and knows no lines, so
// the places are checked here. It then gets a document of just those, without links or styles.
#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/wording.h"
#include "input/geo/gdal_loader.h"
#include "input/points/formats.h"
#include "input/points/xml_formats.h"

namespace skyglean::geo {
namespace {

// GDAL takes a few kilobytes for each place, and time for each place and field.
constexpr std::size_t kMaxXmlPlaces = 100'000;
constexpr std::size_t kMaxXmlFields = 200;
constexpr std::size_t kMaxElementsOfPlaces = 1'000'000;
// Anything longer is a page of HTML, and no id or name.
constexpr std::size_t kLongestFieldBytes = 1000;

class PlacesDocument {
 public:
  PlacesDocument(gdal::Format format, PointRows& points)
      : format_(format),
        points_(points),
        list_(format == gdal::Format::kGpx
                  ? document_.append_child("gpx")
                  : document_.append_child("kml").append_child("Document")) {
    if (format == gdal::Format::kGpx) list_.append_attribute("version") = "1.1";
  }

  pugi::xml_node Add(pugi::xml_node element) { return Copy(element, list_, true); }

  pugi::xml_node AddPlace(const XmlFile& xml, pugi::xml_node place) {
    lines_.push_back(xml.LineOf(place));
    return Add(place);
  }

  void ReadSites(const FileOptions& options) {
    const gdal::File file{.bytes = Printed(document_.document_element())};
    document_.reset();
    std::vector<gdal::Layer> layers = WithGdal(points_.file, [&](const gdal::Module& module) {
      return module.ReadLayers(format_, {&file, 1},
                               format_ == gdal::Format::kGpx ? "waypoints" : "");
    });
    if (layers.empty() || layers[0].features.size() != lines_.size()) {
      points_.Fail(0, "GDAL cannot read all the places; save them again, or as CSV");
    }
    gdal::Layer& layer = layers.front();
    for (std::size_t i = 0; i < lines_.size(); ++i) layer.features[i].number = lines_[i];
    for (std::string& field : layer.fields) {
      if (field.starts_with("ogr_")) field.erase(0, 4);  // the extensions that QGIS writes
      if (field == "ele") field.clear();                 // a receiver adds it unasked
    }
    ReadLayerSites(layer, options, points_);
  }

 private:
  pugi::xml_node Copy(pugi::xml_node element, pugi::xml_node parent, bool drop_prefix) {
    const std::string name(NameOf(element));
    pugi::xml_node copy = parent.append_child(drop_prefix ? name.c_str() : element.name());
    for (const pugi::xml_attribute attribute : element.attributes()) copy.append_copy(attribute);
    if (name == "Data" || name == "SimpleField") fields_.insert(element.attribute("name").value());
    if (NameOf(parent) == "extensions") fields_.insert(element.name());
    if (lines_.size() > kMaxXmlPlaces || fields_.size() > kMaxXmlFields ||
        ++elements_ > kMaxElementsOfPlaces) {
      points_.Fail(0, absl::StrCat("the file passes the limit of ", kMaxXmlPlaces, " places, ",
                                   kMaxXmlFields, " fields or ", kMaxElementsOfPlaces,
                                   " elements; save it as a GeoPackage or CSV"));
    }
    for (const pugi::xml_node child : element.children()) {
      const std::string_view part = NameOf(child);
      if (child.type() != pugi::node_element) {
        if (std::string_view(child.value()).size() <= kLongestFieldBytes) copy.append_copy(child);
      } else if (!part.starts_with("Style") && part != "styleUrl" && part != "link") {
        Copy(child, copy, format_ == gdal::Format::kKml || NameOf(copy) != "extensions");
      }
    }
    return copy;
  }

  gdal::Format format_;
  PointRows& points_;
  pugi::xml_document document_;
  pugi::xml_node list_;
  std::vector<int> lines_;  // of the places
  std::set<std::string> fields_;
  std::size_t elements_ = 0;
};

void AddPlacemark(const XmlFile& xml, pugi::xml_node placemark, PlacesDocument& document,
                  const PointRows& points) {
  const std::vector<pugi::xml_node> marks = ElementsNamed(placemark, "Point");
  if (marks.empty())
    points.Fail(xml.LineOf(placemark), "it has no position; give it one, or remove it");
  const std::vector<pugi::xml_node> copies =
      ElementsNamed(document.AddPlace(xml, placemark), "Point");
  for (std::size_t i = 0; i < std::min(marks.size(), copies.size()); ++i) {
    const pugi::xml_node coordinates = ChildNamed(marks[i], "coordinates");
    const XmlPlace place = KmlPlace(xml, coordinates ? coordinates : marks[i], points);
    ChildNamed(copies[i], "coordinates").text() =
        absl::StrFormat("%.17g,%.17g", place.longitude_deg, place.latitude_deg).c_str();
  }
}

void CollectFolders(pugi::xml_node top, std::vector<pugi::xml_node>& folders) {
  for (const pugi::xml_node child : top.children()) {
    if (NameOf(child) == "Folder" || NameOf(child) == "Document") folders.push_back(child);
    CollectFolders(child, folders);
  }
}

// Each file's root, or else the one folder that `layer` names.
std::vector<std::pair<const XmlFile*, pugi::xml_node>> ChosenFolders(std::span<const XmlFile> files,
                                                                     const FileOptions& options,
                                                                     const PointRows& points) {
  std::vector<std::pair<const XmlFile*, pugi::xml_node>> found;
  std::vector<std::string> names;
  for (const XmlFile& xml : files) {
    std::vector<pugi::xml_node> folders;
    options.layer.empty() ? folders.push_back(xml.root()) : CollectFolders(xml.root(), folders);
    for (const pugi::xml_node folder : folders) {
      found.emplace_back(&xml, folder);
      names.emplace_back(TextOf(ChildNamed(folder, "name")));
    }
  }
  if (options.layer.empty()) return found;
  if (found.empty()) points.Fail(0, "the file has no folders; leave out layer");
  return {found[ChooseOne(names, "layer", options.layer, points)]};
}

bool IsOtherShape(pugi::xml_node placemark) {
  return ElementsNamed(placemark, "Point").empty() && placemark.find_node([](pugi::xml_node node) {
    return NameOf(node) == "coordinates" || NameOf(node) == "coord" || NameOf(node) == "Model";
  });
}

}  // namespace

void ReadGpxSites(const XmlFile& xml, const FileOptions& options, PointRows& points) {
  if (!options.layer.empty()) points.Fail(0, "a GPX file has no layers; leave out layer");
  std::vector<pugi::xml_node> places = ElementsNamed(xml.root(), "wpt");
  if (places.empty()) places = ElementsNamed(xml.root(), "rtept");
  if (places.empty()) {
    points.Fail(
        0,
        "the file has no waypoints or route; to fly a track, use a trajectory of the type track");
  }
  PlacesDocument document(gdal::Format::kGpx, points);
  for (const pugi::xml_node place : places) {
    const XmlPlace at = GpxPlace(xml, place, points);
    pugi::xml_node copy = document.AddPlace(xml, place);
    // GDAL would wrap a longitude, and put a latitude at the pole.
    PointRows{.file = points.file, .geographic = true}.Add(
        {.number = xml.LineOf(place), .position = {at.longitude_deg, at.latitude_deg}});
    copy.set_name("wpt");
    copy.attribute("lon") = at.longitude_deg;
    copy.attribute("lat") = at.latitude_deg;
  }
  document.ReadSites(options);
}

void ReadKmlSites(std::span<const XmlFile> files, const FileOptions& options, PointRows& points) {
  PlacesDocument document(gdal::Format::kKml, points);
  for (const XmlFile& xml : files) {
    for (const pugi::xml_node schema : ElementsNamed(xml.root(), "Schema")) document.Add(schema);
  }
  int places = 0;
  std::vector<int> shapes;  // their lines
  std::vector<int> links;
  for (const auto& [xml, folder] : ChosenFolders(files, options, points)) {
    for (const pugi::xml_node placemark : ElementsNamed(folder, "Placemark")) {
      if (IsOtherShape(placemark)) {
        shapes.push_back(xml->LineOf(placemark));
      } else {
        AddPlacemark(*xml, placemark, document, points);
        ++places;
      }
    }
    for (const pugi::xml_node link : ElementsNamed(folder, "NetworkLink"))
      links.push_back(xml->LineOf(link));
  }
  // The documents of a KMZ file link to one another, and are all read.
  if (links.size() >= files.size()) {
    const std::string cause =
        "network links are not followed; save the places themselves in the file";
    places == 0 ? points.Fail(links.front(), cause) : points.Warn(links.front(), cause);
  }
  if (places == 0)
    points.Fail(0, "the file has no placemark with a point; mark the sites as points");
  if (!shapes.empty()) {
    points.Warn(shapes.front(), absl::StrCat("a site is a point, so paths and areas are left out: ",
                                             shapes.size()));
  }
  document.ReadSites(options);
}

}  // namespace skyglean::geo
