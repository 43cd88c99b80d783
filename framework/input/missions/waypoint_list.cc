// The plain-text mission format: https://mavlink.io/en/file_formats/
#include <array>
#include <cmath>
#include <limits>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/wording.h"
#include "input/missions/mission_formats.h"
#include "input/text/cells.h"
#include "input/text/word_lines.h"
#include "skyglean/error.h"

namespace skyglean::geo {
namespace {

constexpr std::array<const char*, 12> kListFields = {
    "index",   "current flag", "frame",    "command",   "param 1",  "param 2",
    "param 3", "param 4",      "latitude", "longitude", "altitude", "autocontinue flag"};

MissionItem ParseListRow(const WordLines& lines, const std::string& file) {
  const Location where = {file, lines.number()};
  const std::vector<std::string_view> words = lines.Words();
  if (words.size() != kListFields.size()) {
    throw InputError(where, absl::StrCat("a mission row has 12 fields between tabs or spaces, but "
                                         "this one has ",
                                         words.size()));
  }
  std::array<double, kListFields.size()> values = {};
  for (std::size_t i = 0; i < words.size(); ++i) {
    const bool whole = i < 4;
    std::optional<double> value = ParseUngrouped(words[i]);
    if (!value && absl::AsciiStrToLower(std::string(words[i])).ends_with("nan")) {
      value = std::numeric_limits<double>::quiet_NaN();
    }
    if (!value || (whole && !AsInteger(value))) {
      throw InputError(where, absl::StrCat("the ", kListFields[i], " is ", InQuotes(words[i]),
                                           ", which is not a ", whole ? "whole " : "", "number"));
    }
    values[i] = *value;
  }
  return {.id = static_cast<int>(values[0]),
          .command = static_cast<int>(values[3]),
          .frame = static_cast<int>(values[2]),
          .params = {values[4], values[5], values[6], values[7]},
          .place = {values[8], values[9]},
          .altitude_m = values[10],
          .line = lines.number()};
}

void AppendListRow(const MissionItem& item, std::string& text) {
  absl::StrAppendFormat(&text, "%d\t%d\t%d\t%d", item.id, item.id == 0 ? 1 : 0, item.frame,
                        item.command);
  for (const double param : item.params) {
    // Mission Planner's .NET reads only this spelling, and the other loaders any.
    text += std::isnan(param) ? "\tNaN" : absl::StrFormat("\t%.6f", param);
  }
  absl::StrAppendFormat(&text, "\t%.8f\t%.8f\t%.6f\t1\n", item.place.latitude_deg,
                        item.place.longitude_deg, item.altitude_m);
}

}  // namespace

Mission ParseWaypointList(std::string_view text, const std::string& file) {
  WordLines lines(text);
  lines.Next();
  const std::vector<std::string_view> title = lines.Words();
  if (title.size() != 3 || title[0] != "QGC" || title[1] != "WPL" ||
      (title[2] != "110" && title[2] != "120")) {
    throw InputError({file, lines.number()},
                     "a mission is a QGroundControl plan, is Litchi's CSV with its header row, or "
                     "begins with the line \"QGC WPL 110\", but this file begins " +
                         InQuotes(lines.line()));
  }
  Mission mission;
  // Version 120 never has a home row.
  for (bool may_be_home = title[2] == "110";
       mission.items.size() <= kMaxMissionItems && lines.Next(); may_be_home = false) {
    const MissionItem item = ParseListRow(lines, file);
    if (may_be_home && item.id == 0 &&
        (item.command == MissionItem::kWaypoint || item.command == 0)) {
      mission.home = item.place;
      if (item.above_sea() && !std::isnan(item.altitude_m))
        mission.home_altitude_m = item.altitude_m;
    } else {
      mission.items.push_back(item);
    }
  }
  return mission;
}

std::string FormatWaypointList(const Mission& mission) {
  std::string text = "QGC WPL 110\n";
  AppendListRow({.command = MissionItem::kWaypoint,
                 .params = {0, 0, 0, std::numeric_limits<double>::quiet_NaN()},
                 .place = mission.home.value(),
                 .altitude_m = mission.home_altitude_m.value_or(0)},
                text);
  for (const MissionItem& item : mission.items) AppendListRow(item, text);
  return text;
}

}  // namespace skyglean::geo
