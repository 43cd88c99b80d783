// What the readers of each format hand over: positions as the file has them.
#ifndef SKYGLEAN_INPUT_POINTS_POINT_ROWS_H_
#define SKYGLEAN_INPUT_POINTS_POINT_ROWS_H_

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "input/points/columns.h"
#include "skyglean/units.h"

namespace skyglean::geo {

struct PointRow {
  int number = 0;     // of its line, or of whatever PointRows::counts
  Position position;  // if geographic, x is the longitude and y the latitude
  double time = 0;    // in PointRows::time_unit_s
  std::string name;   // empty if it has none
  std::string label;  // the same
  std::optional<int> devices;
};

struct PointRows {
  void Add(PointRow row);  // throws past the limit on rows
  std::string Describe(int number) const;
  [[noreturn]] void Fail(int number, const std::string& cause) const;
  // These give a notice, and note a cause for refusal that a key would settle. The number 0 stands
  // for the whole file.
  void Warn(int number, const std::string& text) const;
  void Doubt(int number, const std::string& cause);
  // Notes a guess for the one notice about a log, and a row of it that has no fix.
  void Infer(std::string text) { inferences.push_back(std::move(text)); }
  void LeaveOut(int number);
  // Throws all the doubts as one InputError, if there are any.
  void RefuseDoubts() const;
  // Checks the number of devices at a site. `written` is for the message.
  int Devices(int number, std::optional<double> value, std::string_view written) const;

  // Checks the positions and turns them into metres. Returns their origin, if they have one.
  std::optional<GeoPoint> Project(const std::optional<GeoPoint>& origin);

  std::string file;
  std::string counts = "line";
  bool geographic = false;
  std::string crs;  // that the file names, if the positions are not yet WGS84 or plain metres
  bool crs_is_optional = false;  // its metres serve as they are if the scenario has no origin
  bool is_exact = false;         // a track that was computed, not measured
  bool has_time = true;
  bool has_altitude = false;
  Datum datum = Datum::kUnknown;
  std::optional<double> time_unit_s;       // unset if the file does not say
  std::optional<double> first_midnight_s;  // from 1970; set if the times are dates, counted from it
  std::string guessed_encoding;
  std::vector<std::string> side_files;
  bool names_are_ids = false;  // if not, they are used only when each row has one of its own
  std::vector<PointRow> rows;
  std::vector<std::pair<int, std::string>> doubts;
  std::vector<std::string> inferences;
  int left_out = 0;
  int first_left_out = 0;
};

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_POINTS_POINT_ROWS_H_
