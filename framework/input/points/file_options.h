// The keys that say how to read a file of sites or a flight log.
#ifndef SKYGLEAN_INPUT_POINTS_FILE_OPTIONS_H_
#define SKYGLEAN_INPUT_POINTS_FILE_OPTIONS_H_

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "input/points/columns.h"
#include "skyglean/parameters.h"

namespace skyglean::geo {

enum class DateOrder { kDayFirst, kMonthFirst, kYearFirst };

// Whatever is unset or empty is left to the file.
struct FileOptions {
  std::map<Column, std::string> columns;  // each a heading, or a number from 1
  std::vector<std::string> ignored;       // headings
  std::map<Column, double> units;         // in metres, degrees or seconds
  std::string encoding;
  std::string crs;
  std::string layer;
  std::string route;
  std::optional<DateOrder> date_order;
  std::optional<double> home_altitude_m;
};

// From a block with SiteFileParameters or TrackFileParameters. Both throw InputError.
FileOptions SiteFileOptions(const Parameters& block);
FileOptions TrackFileOptions(const Parameters& block);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_POINTS_FILE_OPTIONS_H_
