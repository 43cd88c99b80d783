#include <array>
#include <cmath>
#include <numbers>

#include "channel/free_space.h"
#include "skyglean/channel.h"
#include "skyglean/plugin.h"

namespace skyglean {
namespace {

struct Environment {
  const char* name;
  double a;
  double b;
  double clear_db;
  double blocked_db;
};

// Al-Hourani, Kandeepan and Lardner, 2014. The excess losses were fitted near 2 GHz.
constexpr auto kEnvironments = std::to_array<Environment>({{"suburban", 4.88, 0.43, 0.1, 21},
                                                           {"urban", 9.61, 0.16, 1, 20},
                                                           {"dense_urban", 12.08, 0.11, 1.6, 23},
                                                           {"high_rise", 27.23, 0.08, 2.3, 34}});

class AirToGround final : public PathLoss {
 public:
  explicit AirToGround(const Parameters& parameters)
      : averaged_(parameters.Is("line_of_sight", "mean")) {
    for (const Environment& environment : kEnvironments) {
      if (parameters.Is("environment", environment.name)) environment_ = environment;
    }
    if (parameters.Has("clear_loss")) environment_.clear_db = parameters.Number("clear_loss");
    if (parameters.Has("blocked_loss")) environment_.blocked_db = parameters.Number("blocked_loss");
  }

  double Gain(const Link& link) const override { return GainOf(link, averaged_); }
  double MeanGain(const Link& link) const override { return GainOf(link, true); }

 private:
  double GainOf(const Link& link, bool averaged) const {
    const double elevation_deg =
        std::atan2(link.uav.z - link.device.z, GroundDistance(link.device, link.uav)) * 180 /
        std::numbers::pi;
    double clear =
        1 / (1 + environment_.a * std::exp(-environment_.b * (elevation_deg - environment_.a)));
    // One draw lasts the visit, so a link clears when the UAV rises above the link's own horizon.
    if (!averaged) clear = Random(link.random).Chance(clear) ? 1 : 0;
    const double excess_db = clear * environment_.clear_db + (1 - clear) * environment_.blocked_db;
    const double length_m = LinkLengthM(link);
    return FreeSpaceGainAtOneMetre(link.frequency_hz) / (length_m * length_m) *
           FromDecibels(-excess_db);
  }

  Environment environment_{};
  bool averaged_;
};

SKYGLEAN_REGISTER(
    AirToGround,
    {.type = "air_to_ground",
     .help = "Free space, plus an excess loss that depends on a line of sight, which is likelier "
             "at high elevations (Al-Hourani et al. 2014)",
     .parameters = {
         Parameter::Choice("environment", {"suburban", "urban", "dense_urban", "high_rise"},
                           "Sets the odds of a line of sight and the excess losses")
             .Default("suburban"),
         Parameter::Choice("line_of_sight", {"random", "mean"},
                           "Drawn for each device and visit, or the mean loss in decibels")
             .Default("random"),
         Parameter::Number("clear_loss", Unit::kDecibel,
                           "Excess loss with a line of sight, in place of the environment's")
             .Optional()
             .Range(0, 100),
         Parameter::Number("blocked_loss", Unit::kDecibel,
                           "Excess loss without one, in place of the environment's")
             .Optional()
             .Range(0, 100)}});

}  // namespace
}  // namespace skyglean
