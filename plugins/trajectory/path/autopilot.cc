#include "trajectory/path/autopilot.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "trajectory/path/autopilot_rules.h"
#include "trajectory/path/counted_jumps.h"
#include "trajectory/path/mission_items.h"
#include "trajectory/path/mission_terrain.h"

namespace skyglean::path {
namespace {

constexpr int kMaxItemsFlown = 1'000'000;
constexpr double kSamePlaceM = 0.05;
constexpr double kHomeRadiusM = 10;  // a landing this near to home is at the depot

// Whether it makes a UAV that has landed wait or fly.
bool GoesOn(const Instruction& instruction) {
  using enum Instruction::Kind;
  const Instruction::Kind kind = instruction.kind;
  return kind == kGo || kind == kLoiterForever || kind == kCircle || kind == kTakeoff ||
         instruction.hold > 0;
}

class MissionFlight {
 public:
  MissionFlight(const Mission& mission, const MissionSettings& settings, const GeoPoint& origin)
      : mission_(mission),
        settings_(settings),
        rules_(settings.autopilot, mission.autopilot, settings.file),
        terrain_(settings.terrain),
        home_(OverGround(terrain_, LocalHome(mission, settings.file, origin))),
        builder_(home_, settings.speeds, terrain_),
        instructions_(Interpret(mission, settings.file, origin,
                                HomeAltitudeM(mission, settings, home_), terrain_ == nullptr)),
        jumps_(instructions_.size(), rules_) {}

  PathBuilder Fly() && {
    rules_.CheckAccepted(mission_);
    for (int flown = 0; next_ < instructions_.size(); ++flown) {
      current_ = next_++;
      if (flown == kMaxItemsFlown) {
        Fail(
            absl::StrFormat("with its jumps, the mission runs past the limit of %d items; an "
                            "endless jump (repeat -1) has no such limit",
                            kMaxItemsFlown));
      }
      const std::size_t steps = builder_.path().steps.size();
      Execute(instructions_[current_]);
      if (terrain_ != nullptr) clearance_.Check(builder_.path(), steps, item());
    }
    return std::move(builder_);
  }

 private:
  // All that the rest of the flight depends on.
  struct Passage {
    Position position;
    Speeds speeds;
    int jump_state = 0;
    std::size_t steps = 0;
  };

  const MissionItem& item() const { return mission_.items[current_]; }
  [[noreturn]] void Fail(const std::string& cause) const {
    FailItem(settings_.file, item(), cause);
  }
  void EndMission() { next_ = instructions_.size(); }

  void GoTo(const Position& target) {
    if (follows_terrain_) return builder_.FlyOver(target);
    builder_.FlyTo(target);
  }

  // The point above `place` that is as high as `like`: above the terrain if the UAV follows that.
  Position AsHighAs(const Position& like, const Position& place) const {
    if (!follows_terrain_) return {place.x, place.y, like.z};
    return OverGround(terrain_, {place.x, place.y, HeightAboveGround(terrain_, like)});
  }

  // Whether the vehicle has this quirk. Ask only where it would change the flight.
  bool Has(Quirk quirk) { return rules_.Has(quirk, item()); }

  void Execute(const Instruction& instruction) {
    if (landed_ && GoesOn(instruction)) {
      if (Has(Quirk::kEndsAtLanding)) return EndMission();
      landed_ = false;
    }
    switch (instruction.kind) {
      case Instruction::Kind::kIgnore:
        break;
      case Instruction::Kind::kGo:
        GoTo(Target(instruction));
        HoldAtWaypoint(instruction.hold);
        break;
      case Instruction::Kind::kLoiterForever:
        GoTo(Target(instruction));
        builder_.Hold(TimeAvailable("the loiter") - builder_.elapsed());
        EndMission();
        break;
      case Instruction::Kind::kCircle:
        Circle(Target(instruction));
        break;
      case Instruction::Kind::kTakeoff:
        TakeOff(Target(instruction));
        break;
      case Instruction::Kind::kLand:
        Land(instruction.ground.value_or(builder_.position()));
        break;
      case Instruction::Kind::kReturn:
        ReturnHome();
        EndMission();
        break;
      case Instruction::Kind::kWait:
        builder_.Hold(instruction.hold);
        break;
      case Instruction::Kind::kSetSpeed:
        SetSpeed(item().params[0], item().params[1]);
        break;
      case Instruction::Kind::kJump:
        Jump(instruction.target);
        break;
    }
  }

  Position Target(const Instruction& instruction) {
    Position target =
        AsHighAs(builder_.position(), instruction.ground.value_or(builder_.position()));
    if (instruction.height_m) {
      follows_terrain_ = item().above_terrain();
      target.z =
          *instruction.height_m + (follows_terrain_ ? GroundBelow(terrain_, target) : home_.z);
    }
    const double height_m = HeightAboveGround(terrain_, target);
    if (height_m > 0) return target;
    if (height_m < 0) {
      Fail(
          absl::StrFormat("the place lies %.1f m under the terrain; raise it, or check what its "
                          "altitude counts from (frame %d)",
                          -height_m, item().frame));
    }
    Fail(item().above_sea() && item().altitude_m > 0
             ? absl::StrFormat("the UAV is on the ground, and so is the altitude of %g m above sea "
                               "level (frame %d); set home_altitude to that of the ground, or to 0 "
                               "if heights above it are meant",
                               item().altitude_m, item().frame)
             : "the UAV is on the ground, and the item has no altitude above it; give it one");
  }

  void HoldAtWaypoint(Time hold) {
    const Time fraction = hold % kOneSecond;
    builder_.Hold(fraction > 0 && Has(Quirk::kHoldsWholeSeconds) ? hold - fraction : hold);
  }

  Time TimeAvailable(const std::string& what) const {
    if (!settings_.time_available) Fail(what + " is endless; give the scenario a duration");
    return *settings_.time_available;
  }

  // Straight up, then on to where the ground station draws the item. It never leads down.
  void TakeOff(const Position& target) {
    const Position here = builder_.position();
    const bool aloft = !builder_.on_ground();
    builder_.FlyTo({here.x, here.y, std::max(here.z, AsHighAs(target, here).z)});
    if (aloft) return;
    // A ground station draws a take-off a little beside home. That is worth a warning only where
    // the file's choice of autopilot changes the path.
    const bool in_place = rules_.HasQuietly(Quirk::kTakesOffInPlace);
    if (GroundDistance(here, target) > (in_place ? kSamePlaceM : kHomeRadiusM)) {
      Has(Quirk::kTakesOffInPlace);
    }
    if (!in_place) GoTo(target);
  }

  void ReturnHome() {
    const Position here = builder_.position();
    follows_terrain_ = false;
    if (!builder_.on_ground() && GroundDistance(here, home_) > kHomeRadiusM) {
      if (settings_.return_height_m) {
        builder_.ChangeHeight(std::max(here.z, home_.z + *settings_.return_height_m));
      } else {
        rules_.CheckReturnHeight(item(), here.z - home_.z);
      }
    }
    Land(home_);
  }

  void Land(const Position& ground) {
    if (builder_.on_ground()) return;
    GoTo(AsHighAs(builder_.position(), ground));
    builder_.Land();
    landed_ = true;
    const bool home = GroundDistance(ground, builder_.path().start) <= kHomeRadiusM;
    if (home) builder_.EndStage(Stage::End::kDepot);
  }

  // Joins the circle at its nearest point. A positive radius means clockwise.
  void Circle(const Position& center) {
    const double turns = item().params[0];
    const double radius_m = std::isnan(item().params[2]) ? 0 : std::abs(item().params[2]);
    const bool sound = turns >= 0 && radius_m <= 1e5;
    if (!sound) {
      Fail("a circle needs its turns in param 1, and a radius of up to 100 km in param 3");
    }
    if (radius_m == 0) {
      if (!std::exchange(warned_of_radius_, true)) {
        WarnOfItem(settings_.file, item(),
                   "the circle has no radius, so the UAV only passes its centre, whereas a vehicle "
                   "turns there by its own settings; give a radius in param 3");
      }
      GoTo(center);
      return;
    }
    const Position here = builder_.position();
    const double bearing = std::atan2(here.y - center.y, here.x - center.x);
    GoTo(AsHighAs(center, {center.x + radius_m * std::cos(bearing),
                           center.y + radius_m * std::sin(bearing)}));
    builder_.Circle(center, item().params[2] > 0 ? -turns : turns, !follows_terrain_);
  }

  // The types are 0 through the air, 1 over the ground, 2 up and 3 down.
  void SetSpeed(double type, double speed_mps) {
    constexpr double kBackToDefault = -2;
    if (speed_mps > 1e3) Fail(absl::StrFormat("%g m/s is above the limit of 1000 m/s", speed_mps));
    const bool vertical = (type == 2 || type == 3) &&
                          !(CruiseSpeedFollows() ? rules_.HasQuietly(Quirk::kIgnoresSpeedType)
                                                 : Has(Quirk::kIgnoresSpeedType));
    const bool given = speed_mps > 0;
    const auto set = [&](auto& speed, const auto& first) {
      if (given) {
        speed = speed_mps;
      } else if (speed != first && (speed_mps == kBackToDefault ? !Has(Quirk::kNeverResetsSpeed)
                                                                : Has(Quirk::kAlwaysResetsSpeed))) {
        speed = first;
      }
    };
    Speeds& speeds = builder_.speeds();
    if (!vertical) {
      set(speeds.cruise_mps, settings_.speeds.cruise_mps);
    } else if (type == 2) {
      set(speeds.climb_mps, settings_.speeds.climb_mps);
    } else {
      set(speeds.descent_mps, settings_.speeds.descent_mps);
    }
  }

  // Whether one of the next two items sets the speed along the ground, before the UAV moves.
  bool CruiseSpeedFollows() const {
    for (std::size_t i = next_; i < std::min(next_ + 2, instructions_.size()); ++i) {
      if (instructions_[i].kind != Instruction::Kind::kSetSpeed) break;
      if (mission_.items[i].params[0] < 2 && mission_.items[i].params[1] > 0) return true;
    }
    return false;
  }

  void Jump(std::size_t target) {
    if (item().params[1] < 0) {
      rules_.CheckEndlessJump(item());
      JumpEndlessly(target);
    } else if (jumps_.Takes(current_, item())) {
      next_ = target;
    }
  }

  // Once the UAV comes to this jump as it did the last time, the flight in between is its lap.
  void JumpEndlessly(std::size_t target) {
    const Passage now = {builder_.position(), builder_.speeds(), jumps_.State(),
                         builder_.path().steps.size()};
    const auto [last, first_time] = passages_.try_emplace(current_, now);
    if (first_time || Distance(last->second.position, now.position) > 1e-6 ||
        last->second.speeds != now.speeds || last->second.jump_state != now.jump_state) {
      last->second = now;
      next_ = target;
      return;
    }
    TimeAvailable("the jump");
    builder_.MarkLap(last->second.steps, std::nullopt);
    EndMission();
  }

  const Mission& mission_;
  const MissionSettings& settings_;
  AutopilotRules rules_;
  const TerrainSurface* terrain_;
  Position home_;  // on the ground
  PathBuilder builder_;
  std::vector<Instruction> instructions_;
  CountedJumps jumps_;
  std::map<std::size_t, Passage> passages_;  // by endless jump
  std::size_t current_ = 0;
  std::size_t next_ = 0;
  bool landed_ = false;           // by an item, and not yet up again
  bool follows_terrain_ = false;  // as the latest item with an altitude does
  bool warned_of_radius_ = false;
  ClearanceCheck clearance_{settings_};
};

}  // namespace

PathBuilder FlyMission(const Mission& mission, const MissionSettings& settings) {
  const GeoPoint origin = settings.origin.value_or(HomeOf(mission, settings.file));
  return MissionFlight(mission, settings, origin).Fly();
}

}  // namespace skyglean::path
