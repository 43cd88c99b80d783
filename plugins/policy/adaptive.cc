#include <algorithm>
#include <cmath>
#include <vector>

#include "policy/forecast.h"
#include "policy/power_control.h"
#include "skyglean/plugin.h"
#include "skyglean/policy.h"

namespace skyglean {
namespace {

// With more rivals than this on each spreading factor, only a frame that stands out survives, and
// the differences in distance are better kept.
constexpr double kOverloadRivals = 1.5;

class Adaptive final : public Policy {
 public:
  explicit Adaptive(const Parameters& parameters) : redundancy_(parameters), power_(parameters) {}

  PolicyTraits traits() const override {
    return {.redundancy = redundancy_.limit(),
            .metrics = {{"transmit_power_dbm", "Mean of the frames' transmit powers in dBm"}},
            .needs = Needs{.signal_strength = true}};
  }

  // Sends each message once, then the extra frames that promise the least loss.
  void Plan(const Contact& contact, Schedule& schedule) const override {
    const LinkEstimate signal = power_.Estimate(contact);
    const int plain = std::min(contact.messages, contact.slots_left);
    const Slower slower = ChooseSpreadingFactors(contact, signal, plain);
    const Extra extra = BestExtraIn(Situation{Crowd::Of(contact), slower}, plain,
                                    std::min(redundancy_.For(contact), contact.slots_left - plain));
    const bool overloaded = Rivals(Crowd::Of(contact), plain) > kOverloadRivals * slower.count;
    const Radio& radio = *contact.radio;
    Random& random = schedule.random();
    for (int frame = 0; frame < plain + extra.frames; ++frame) {
      const int factor = radio.spreading_factors.rbegin()[random.Below(slower.count)];
      const double lowered_dbm = power_.PowerDbm(radio, signal, factor, random.Below(kPowerLevels));
      const double power_dbm = overloaded ? radio.power_dbm : lowered_dbm;
      const bool coded = frame >= plain && extra.coded;
      schedule.SendAnywhere(coded ? RandomCombination() : Plain(frame % plain),
                            {.spreading_factor = factor, .power_dbm = power_dbm});
      schedule.Record(0, power_dbm);
    }
  }

 private:
  // The slowest `count` of the radio's spreading factors, and the chance of being audible with
  // them.
  struct Slower {
    int count = 0;
    double audible = 0;

    bool operator==(const Slower&) const = default;
  };

  struct Situation {
    Crowd crowd;
    Slower slower;

    bool operator==(const Situation&) const = default;
    double Success(int frames) const {
      return slower.audible * CaptureChance(Rivals(crowd, frames), slower.count);
    }
  };

  // The mean number of other frames in a slot and band, if every device sends as many as this one.
  // Not knowing the cluster's size, it expects one, whatever it does itself.
  static double Rivals(const Crowd& crowd, int frames) {
    if (!crowd.devices) return 1;
    return (*crowd.devices - 1.0) * frames / (static_cast<double>(crowd.slots) * crowd.bands);
  }

  // Leaves out the fast spreading factors if noise costs them more than crowding the others would.
  Slower ChooseSpreadingFactors(const Contact& contact, const LinkEstimate& signal,
                                int frames) const {
    const std::vector<int>& factors = contact.radio->spreading_factors;
    const int all = static_cast<int>(factors.size());
    if (signal.snr_db - RequiredSnrDb(factors.front()) > 2 * power_.fade_margin_db())
      return {all, 1};
    Slower best;
    double best_success = 0;
    double audible_sum = 0;
    for (int count = 1; count <= all; ++count) {
      // As under Rayleigh fading.
      audible_sum += std::exp(-FromDecibels(RequiredSnrDb(factors[all - count]) - signal.snr_db));
      const double success =
          audible_sum / count * CaptureChance(Rivals(Crowd::Of(contact), frames), count);
      if (success < best_success) continue;
      best = {count, audible_sum / count};
      best_success = success;
    }
    return best;
  }

  Redundancy redundancy_;
  PowerControl power_;
};

SKYGLEAN_REGISTER(
    Adaptive,
    {.type = "adaptive",
     .help = "Sends each message once, then up to `redundancy` repeats or combinations. Chooses "
             "their number from the cluster's size, and power and spreading factor from how "
             "strongly it heard the call",
     .parameters = PowerControl::Declare({Redundancy::Declare()})});

}  // namespace
}  // namespace skyglean
