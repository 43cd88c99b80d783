// GPX and KML.
#ifndef SKYGLEAN_INPUT_POINTS_XML_FORMATS_H_
#define SKYGLEAN_INPUT_POINTS_XML_FORMATS_H_

#include <optional>
#include <span>

#include "input/points/file_options.h"
#include "input/points/point_rows.h"
#include "input/text/xml_file.h"

namespace skyglean::geo {

struct XmlPlace {
  double longitude_deg = 0;
  double latitude_deg = 0;
  std::optional<double> altitude_m;
};

// Of a GPX element with lat and lon, and of KML's coordinates or gx:coord. Both throw InputError.
XmlPlace GpxPlace(const XmlFile& xml, pugi::xml_node point, const PointRows& points);
XmlPlace KmlPlace(const XmlFile& xml, pugi::xml_node coordinates, const PointRows& points);

void ReadGpxSites(const XmlFile& xml, const FileOptions& options, PointRows& points);
void ReadKmlSites(std::span<const XmlFile> files, const FileOptions& options, PointRows& points);
void ReadGpxTrack(const XmlFile& xml, const FileOptions& options, PointRows& points);
void ReadKmlTrack(std::span<const XmlFile> files, const FileOptions& options, PointRows& points);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_POINTS_XML_FORMATS_H_
