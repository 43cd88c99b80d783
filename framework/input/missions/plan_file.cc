// QGroundControl's format:
// https://docs.qgroundcontrol.com/v4.4.3/en/qgc-dev-guide/file_formats/plan.html
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "absl/strings/str_cat.h"
#include "core/wording.h"
#include "input/missions/mission_formats.h"
#include "input/text/cells.h"
#include "input/text/json_input.h"
#include "skyglean/error.h"
#include "skyglean/notice.h"

namespace skyglean::geo {
namespace {

// Of MAV_TYPE and MAV_AUTOPILOT.
constexpr int kFixedWing = 1;
constexpr int kQuadrotor = 2;
constexpr int kFirstVtol = 19;
constexpr int kLastVtol = 25;
constexpr std::array<int, 3> kFirmwareTypes = {0, 3, 12};  // in the order of Autopilot

[[noreturn]] void FailPlanItem(const std::string& file, int number, const std::string& cause) {
  throw InputError({.file = file}, absl::StrCat("item ", number, ": ", cause));
}

MissionItem ParseSimpleItem(const Json& json, int number, const std::string& file) {
  const std::optional<int> command = AsInteger(NumberIn(Member(json, "command")));
  const std::optional<int> frame = AsInteger(NumberIn(Member(json, "frame")));
  if (!command || !frame) FailPlanItem(file, number, "it needs a \"command\" and a \"frame\"");
  std::vector<double> values;
  // Older versions keep the last three params apart.
  for (const char* key : {"params", "coordinate"}) {
    if (!Member(json, key).is_array() || values.size() == 7) continue;
    for (const Json& param : Member(json, key)) {
      const std::optional<double> value = NumberIn(param);
      if (!value && !param.is_null()) FailPlanItem(file, number, "a param is not a number or null");
      values.push_back(value.value_or(std::numeric_limits<double>::quiet_NaN()));
    }
  }
  if (values.size() != 7) {
    FailPlanItem(file, number, absl::StrCat("it has ", values.size(), " \"params\" instead of 7"));
  }
  return {.id = AsInteger(NumberIn(Member(json, "doJumpId"))).value_or(number),
          .command = *command,
          .frame = *frame,
          .params = {values[0], values[1], values[2], values[3]},
          .place = {values[4], values[5]},
          .altitude_m = values[6]};
}

// Surveys and corridor scans hold their waypoints. For other patterns, the ground station works
// them out only when it uploads the mission.
const Json& EmbeddedItems(const Json& pattern, int number, const std::string& file) {
  const Json& items = Member(Member(pattern, "TransectStyleComplexItem"), "Items");
  if (items.is_array() && !items.empty()) return items;
  const std::string type = TextIn(Member(pattern, "complexItemType"));
  FailPlanItem(
      file, number,
      absl::StrCat("the plan holds no waypoints for this ",
                   type == "StructureScan" ? "structure scan" : "pattern", " (", InQuotes(type),
                   "); upload it to a vehicle, download it again and save that, or replace "
                   "the pattern with waypoints"));
}

MissionItem LandingPatternPoint(const Json& pattern, const char* key, int number,
                                const std::string& file) {
  const Json& point = Member(pattern, key);
  const auto is_number = [](const Json& value) { return NumberIn(value).has_value(); };
  if (!point.is_array() || point.size() != 3 || !std::ranges::all_of(point, is_number)) {
    FailPlanItem(file, number,
                 absl::StrCat("the landing pattern needs \"", key,
                              "\" as [latitude, longitude, altitude]; save the plan again"));
  }
  // Version 1 has a flag for each point, and QGroundControl takes both as relative if either is.
  bool relative = false;
  bool stated = false;
  for (const char* flag :
       {"altitudesAreRelative", "loiterAltitudeRelative", "landAltitudeRelative"}) {
    stated = stated || Member(pattern, flag).is_boolean();
    relative = relative || Member(pattern, flag) == true;
  }
  if (!stated) {
    FailPlanItem(file, number,
                 "the landing pattern needs \"altitudesAreRelative\" as true or false; save the "
                 "plan again");
  }
  return {.frame = relative ? kFrameAboveHome : kFrameAboveSea,
          .place = {*NumberIn(point[0]), *NumberIn(point[1])},
          .altitude_m = *NumberIn(point[2])};
}

// Those of the items of QGroundControl's LandingComplexItem that bear on the path.
void AddLandingPattern(const Json& pattern, bool vtol, const std::string& file, Mission& mission) {
  const int number = static_cast<int>(mission.items.size()) + 1;
  const int id = mission.items.empty() ? 1 : mission.items.back().id + 1;
  const auto add = [&](MissionItem item, MissionItem::Command command) {
    item.id = id;
    item.command = command;
    mission.items.push_back(item);
  };
  if (Member(pattern, "useDoChangeSpeed") == true) {
    const double speed_mps = NumberIn(Member(pattern, "finalApproachSpeed")).value_or(0);
    if (speed_mps <= 0) FailPlanItem(file, number, "finalApproachSpeed must be a number above 0");
    add(SpeedItem(SpeedType::kAir, speed_mps), MissionItem::kChangeSpeed);
  }
  const bool old = Member(pattern, "loiterCoordinate").is_array() &&
                   Member(pattern, "landingApproachCoordinate").is_null();
  add(LandingPatternPoint(pattern, old ? "loiterCoordinate" : "landingApproachCoordinate", number,
                          file),
      Member(pattern, "useLoiterToAlt") == false ? MissionItem::kWaypoint
                                                 : MissionItem::kLoiterToAltitude);
  add(LandingPatternPoint(pattern, "landCoordinate", number, file),
      vtol ? MissionItem::kVtolLand : MissionItem::kLand);
  GiveNotice({.file = file},
             absl::StrCat("item ", id,
                          ": the landing pattern is flown as by a multirotor, to its approach "
                          "point and on to its landing point, without the circle or the glide"));
}

// In whole metres a second, or Mission Planner cannot read the file. No vehicle flies by it.
int NominalSpeed(const Mission& mission) {
  return static_cast<int>(std::clamp(std::round(mission.speed_mps.value_or(5)), 1.0, 1e6));
}

void ReadPlanSettings(const Json& json, const std::string& file, Mission& mission) {
  const Json& home = Member(json, "plannedHomePosition");
  if (!home.is_null()) {
    if (!home.is_array() || home.size() < 2 || !NumberIn(home[0]) || !NumberIn(home[1])) {
      throw InputError({.file = file},
                       "plannedHomePosition is not [latitude, longitude, altitude]");
    }
    mission.home = {*NumberIn(home[0]), *NumberIn(home[1])};
    if (home.size() > 2) mission.home_altitude_m = NumberIn(home[2]);
  }
  for (const Autopilot autopilot : {Autopilot::kArduPilot, Autopilot::kPx4}) {
    if (NumberIn(Member(json, "firmwareType")) == kFirmwareTypes[static_cast<int>(autopilot)]) {
      mission.autopilot = autopilot;
    }
  }
  const int vehicle = AsInteger(NumberIn(Member(json, "vehicleType"))).value_or(kQuadrotor);
  const bool winged = vehicle == kFixedWing || (vehicle >= kFirstVtol && vehicle <= kLastVtol);
  const char* key = winged ? "cruiseSpeed" : "hoverSpeed";
  if (Member(json, key).is_null()) return;
  mission.speed_mps = NumberIn(Member(json, key));
  if (mission.speed_mps.value_or(0) <= 0) {
    throw InputError({.file = file}, absl::StrCat(key, " must be a number above 0"));
  }
}

}  // namespace

Mission ParsePlan(std::string_view text, const std::string& file) {
  const Json root = ParseJson(text, file);
  const Json& items = Member(Member(root, "mission"), "items");
  if (!items.is_array()) {
    throw InputError(
        {.file = file},
        "this JSON is not a QGroundControl plan: it has no \"mission\" with \"items\"");
  }
  Mission mission;
  ReadPlanSettings(Member(root, "mission"), file, mission);
  const auto next_number = [&] { return static_cast<int>(mission.items.size()) + 1; };
  for (const Json& item : items) {
    if (TextIn(Member(item, "type")) != "ComplexItem") {
      mission.items.push_back(ParseSimpleItem(item, next_number(), file));
      continue;
    }
    const std::string type = TextIn(Member(item, "complexItemType"));
    if (type == "fwLandingPattern" || type == "vtolLandingPattern") {
      AddLandingPattern(item, type == "vtolLandingPattern", file, mission);
      continue;
    }
    for (const Json& embedded : EmbeddedItems(item, next_number(), file)) {
      mission.items.push_back(ParseSimpleItem(embedded, next_number(), file));
    }
  }
  return mission;
}

std::string FormatPlan(const Mission& mission) {
  Json items = Json::array();
  for (const MissionItem& item : mission.items) {
    // NaN is written as null.
    items.push_back({{"type", "SimpleItem"},
                     {"autoContinue", true},
                     {"command", item.command},
                     {"doJumpId", item.id},
                     {"frame", item.frame},
                     {"params",
                      {item.params[0], item.params[1], item.params[2], item.params[3],
                       item.place.latitude_deg, item.place.longitude_deg, item.altitude_m}}});
  }
  const GeoPoint home = mission.home.value();
  const Autopilot autopilot = mission.autopilot.value_or(Autopilot::kGeneric);
  const bool follows_terrain = std::ranges::any_of(mission.items, &MissionItem::above_terrain);
  const Json plan = {
      {"fileType", "Plan"},
      {"version", 1},
      {"groundStation", "Skyglean"},
      {"geoFence", {{"circles", Json::array()}, {"polygons", Json::array()}, {"version", 2}}},
      {"rallyPoints", {{"points", Json::array()}, {"version", 2}}},
      {"mission",
       {{"version", 2},
        {"firmwareType", kFirmwareTypes[static_cast<int>(autopilot)]},
        {"vehicleType", kQuadrotor},
        {"cruiseSpeed", NominalSpeed(mission)},
        {"hoverSpeed", NominalSpeed(mission)},
        {"globalPlanAltitudeMode", follows_terrain ? 0 : 1},  // each item's own; above home
        {"plannedHomePosition",
         {home.latitude_deg, home.longitude_deg, mission.home_altitude_m.value_or(0)}},
        {"items", items}}}};
  return plan.dump(2) + "\n";
}

}  // namespace skyglean::geo
