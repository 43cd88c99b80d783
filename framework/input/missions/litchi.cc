// The waypoints that Litchi's Mission Hub exports for DJI's aircraft:
// https://www.litchiutilities.com/docs/litchiCsv.php
#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <limits>
#include <map>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/wording.h"
#include "input/missions/mission_formats.h"
#include "input/text/cells.h"
#include "input/text/csv_reader.h"
#include "skyglean/error.h"
#include "skyglean/notice.h"

namespace skyglean::geo {
namespace {

constexpr double kLitchiFootM = 0.3048;

bool IsLitchiHeader(const CsvReader::Cells& cells) {
  return std::ranges::count(cells, "latitude", LettersOf) > 0 &&
         std::ranges::count(cells, "longitude", LettersOf) > 0;
}

class LitchiTable {
 public:
  LitchiTable(CsvReader reader, std::string file)
      : reader_(std::move(reader)), file_(std::move(file)), headings_(reader_.cells()) {
    for (std::size_t i = 0; i < headings_.size(); ++i) {
      columns_.emplace(LettersOf(headings_[i]), i);
    }
    if (HeadingLike("time") || HeadingLike("datetime")) {
      Fail("a table with times is a flight log, not Litchi's mission; fly it with \"type: track\"");
    }
    latitude_ = Find("latitude").value();
    longitude_ = Find("longitude").value();
    altitude_ = FindMeasure("altitude", {{"m", 1}, {"ft", kLitchiFootM}, {"feet", kLitchiFootM}});
    if (!altitude_) Fail("Litchi's mission needs a column altitude(m) or altitude(ft)");
    speed_ = FindMeasure("speed", {{"ms", 1}, {"kmh", 1 / 3.6}, {"mph", 0.44704}});
    curve_ = FindMeasure("curvesize", {{"m", 1}, {"", 1}, {"ft", kLitchiFootM}});
    altitude_mode_ = Find("altitudemode");
    FindActions();
  }

  Mission Read() && {
    Mission mission = {.autopilot = Autopilot::kGeneric};
    for (int number = 1; mission.items.size() <= kMaxMissionItems && reader_.Next(); ++number) {
      CheckWidth();
      mission.items.push_back(Waypoint(number));
      // A waypoint's speed is that of the way on from it.
      if (std::optional<MissionItem> change = SpeedChange()) {
        change->id = number;
        change->line = reader_.line();
        mission.items.push_back(*change);
      }
    }
    if (curves_ && holds_) {
      GiveNotice({.file = file_},
                 "the UAV flies straight lines and stays where an action says so, but Litchi skips "
                 "the actions in curved turns; choose straight lines there too");
    }
    return mission;
  }

 private:
  struct Measure {
    std::size_t column = 0;
    double unit = 1;  // in metres, or in metres a second
  };

  struct Action {
    std::size_t type = 0;
    std::size_t param = 0;
  };

  [[noreturn]] void Fail(const std::string& cause) const {
    throw InputError({file_, reader_.line()}, cause);
  }

  [[noreturn]] void FailCell(std::size_t column, const std::string& cause) const {
    Fail(absl::StrCat(InQuotes(headings_[column]), " is ", InQuotes(Cell(column)), ", ", cause));
  }

  std::optional<std::size_t> Find(const std::string& name) const {
    const auto [first, last] = columns_.equal_range(name);
    if (first == last) return std::nullopt;
    if (std::next(first) != last) {
      Fail(absl::StrCat("two columns are headed ", InQuotes(headings_[first->second]),
                        "; remove one"));
    }
    return first->second;
  }

  std::optional<std::size_t> HeadingLike(const std::string& stem) const {
    for (auto at = columns_.lower_bound(stem); at != columns_.end(); ++at) {
      if (!at->first.starts_with(stem)) break;
      if (at->first != "altitudemode") return at->second;
    }
    return std::nullopt;
  }

  std::optional<Measure> FindMeasure(
      const std::string& stem, std::initializer_list<std::pair<const char*, double>> units) const {
    for (const auto& [name, unit] : units) {
      if (const std::optional<std::size_t> column = Find(stem + name)) return {{*column, unit}};
    }
    if (const std::optional<std::size_t> column = HeadingLike(stem)) {
      Fail(absl::StrCat("the unit of the column ", InQuotes(headings_[*column]),
                        " is not known; head it as Litchi does, such as altitude(m), altitude(ft) "
                        "or speed(m/s)"));
    }
    return std::nullopt;
  }

  void FindActions() {
    constexpr std::string_view kType = "actiontype";
    for (const auto& [name, column] : columns_) {
      if (!name.starts_with(kType)) continue;
      const std::string param_name = "actionparam" + name.substr(kType.size());
      const std::optional<std::size_t> param = Find(param_name);
      if (!param) Fail(InQuotes(headings_[column]) + " needs a column " + InQuotes(param_name));
      actions_.push_back({Find(name).value(), *param});
    }
  }

  void CheckWidth() const {
    if (!reader_.IsWiderThan(headings_.size())) return;
    Fail(absl::StrCat("the row has ", reader_.cells().size(), " cells, and the header ",
                      headings_.size(), "; is a decimal comma not in quotes?"));
  }

  std::string_view Cell(std::size_t column) const {
    return reader_.Cell(static_cast<std::ptrdiff_t>(column));
  }

  // The row's place shows whether "1,200" has a decimal comma.
  std::optional<double> Parse(std::string_view text) const {
    const std::string place =
        absl::StrCat(std::string(Cell(latitude_)), std::string(Cell(longitude_)));
    const std::size_t mark = place.find_first_of(".,");
    const std::optional<double> value =
        mark == std::string::npos ? std::nullopt : ParseDecimal(text, place[mark]);
    return value ? value : ParseUngrouped(text);
  }

  double Number(std::size_t column, std::optional<double> if_missing = std::nullopt) const {
    const std::optional<double> value = IsMissing(Cell(column)) ? if_missing : Parse(Cell(column));
    if (!value) FailCell(column, "which is not a number");
    return *value;
  }

  double Degrees(std::size_t column, Axis axis) const {
    const std::optional<double> degrees = ParseDegrees(Cell(column), axis);
    const int most = axis == Axis::kLatitude ? 90 : 180;
    if (!degrees || std::abs(*degrees) > most) {
      FailCell(column, absl::StrCat("and must be degrees from -", most, " to ", most));
    }
    return *degrees;
  }

  MissionItem Waypoint(int number) {
    const GeoPoint place = {Degrees(latitude_, Axis::kLatitude),
                            Degrees(longitude_, Axis::kLongitude)};
    // MAVLink would take these zeros as "here", and Litchi does not.
    if (place.latitude_deg == 0 && place.longitude_deg == 0) {
      Fail("the waypoint is at latitude 0, longitude 0; give its place, or remove it");
    }
    const double altitude_m = Number(altitude_->column) * altitude_->unit;
    if (altitude_m <= 0) {
      FailCell(altitude_->column, "but the simulated ground is flat, so it must be above 0");
    }
    const double mode = altitude_mode_ ? Number(*altitude_mode_, 0) : 0;
    if (mode != 0 && mode != 1) {
      FailCell(*altitude_mode_, "and must be 0 for above the take-off, or 1 for above the ground");
    }
    constexpr double kSharpCurveM = 0.25;  // Litchi writes 0.2 m for none
    curves_ = curves_ || (curve_ && Number(curve_->column, 0) * curve_->unit > kSharpCurveM);
    return {.id = number,
            .command = MissionItem::kWaypoint,
            .frame = mode == 1 ? kFrameAboveTerrain : kFrameAboveHome,
            .params = {StayS(), 0, 0, std::numeric_limits<double>::quiet_NaN()},
            .place = place,
            .altitude_m = altitude_m,
            .line = reader_.line()};
  }

  double StayS() {
    constexpr double kNoAction = -1;
    constexpr double kStayFor = 0;
    double seconds = 0;
    for (const Action& action : actions_) {
      if (Number(action.type, kNoAction) != kStayFor) continue;
      const std::optional<int> milliseconds = AsInteger(Number(action.param));
      if (milliseconds.value_or(-1) < 0) FailCell(action.param, "and a stay is whole milliseconds");
      seconds += *milliseconds / 1e3;
    }
    holds_ = holds_ || seconds > 0;
    return seconds;
  }

  // A speed of 0 stands for the cruising speed, which the file does not hold.
  std::optional<MissionItem> SpeedChange() {
    constexpr double kCruisingSpeed = -2;
    const double speed_mps = speed_ ? Number(speed_->column, 0) * speed_->unit : 0;
    if (speed_mps < 0) FailCell(speed_->column, "and must be a speed, or 0 for the cruising speed");
    if (std::exchange(speed_mps_, speed_mps) == speed_mps) return std::nullopt;
    return SpeedItem(SpeedType::kGround, speed_mps > 0 ? speed_mps : kCruisingSpeed);
  }

  CsvReader reader_;
  std::string file_;
  CsvReader::Cells headings_;
  std::multimap<std::string, std::size_t> columns_;  // by LettersOf
  std::size_t latitude_ = 0;
  std::size_t longitude_ = 0;
  std::optional<Measure> altitude_;
  std::optional<Measure> speed_;
  std::optional<Measure> curve_;
  std::optional<std::size_t> altitude_mode_;
  std::vector<Action> actions_;
  double speed_mps_ = 0;
  bool curves_ = false;
  bool holds_ = false;
};

}  // namespace

std::optional<Mission> ParseLitchi(std::string_view text, const std::string& file) {
  std::optional<CsvReader> reader = CsvReader::Open(text, file, IsLitchiHeader);
  if (!reader) return std::nullopt;
  return LitchiTable(*std::move(reader), file).Read();
}

}  // namespace skyglean::geo
