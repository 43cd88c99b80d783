#include <algorithm>
#include <cmath>
#include <vector>

#include "policy/forecast.h"
#include "skyglean/plugin.h"
#include "skyglean/policy.h"

namespace skyglean {
namespace {

// Frames that arrive equally strong destroy each other, so each takes one of a few power levels. A
// step exceeds the 1 dB that capture needs, and all of them together stay below the 8 dB at which
// spreading factors begin to disturb each other.
constexpr int kPowerLevels = 6;
constexpr double kLevelStepDb = 1.25;
// Each spreading factor bears about 3 dB more from the one below it than that one bears in return.
constexpr double kSpreadingFactorStepDb = 1.5;
// With more rivals than this on each spreading factor, only a frame that stands out survives, and
// the differences in distance are better kept.
constexpr double kOverloadRivals = 1.5;
// A predicted loss that is not worth another frame.
constexpr double kNegligibleLoss = 1e-6;
constexpr double kThermalNoiseDbmPerHz = -174;

class Adaptive final : public Policy {
 public:
  explicit Adaptive(const Parameters& parameters)
      : redundancy_(parameters),
        compensation_(parameters.Number("compensation")),
        noise_figure_db_(parameters.Number("noise_figure")),
        fade_margin_db_(parameters.Number("fade_margin")) {}

  PolicyTraits traits() const override {
    return {.redundancy = redundancy_.limit(),
            .metrics = {{"transmit_power_dbm", "Mean of the frames' transmit powers in dBm"}}};
  }

  // Sends each message once, then the extra frames that promise the least loss.
  void Plan(const Contact& contact, Schedule& schedule) const override {
    const Signal signal = Measure(contact);
    const int plain = std::min(contact.messages, contact.slots_left);
    const Slower slower = ChooseSpreadingFactors(contact, signal, plain);
    const Extra extra = ChooseExtra(contact, slower, plain);
    const bool overloaded = Rivals(contact, plain) > kOverloadRivals * slower.count;
    for (int frame = 0; frame < plain + extra.frames; ++frame) {
      Tuning tuning = Tune(*contact.radio, signal, slower, schedule.random());
      if (overloaded) tuning.power_dbm = contact.radio->power_dbm;
      const bool coded = frame >= plain && extra.coded;
      schedule.SendAnywhere(coded ? RandomCombination() : Plain(frame % plain), tuning);
      schedule.Record(0, *tuning.power_dbm);
    }
  }

 private:
  struct Signal {
    double snr_db = 0;        // at full power, before fading
    double advantage_db = 0;  // over a device at the cluster's edge
  };
  // The slowest `count` of the radio's spreading factors, and the chance of being audible with
  // them.
  struct Slower {
    int count = 0;
    double audible = 0;
  };
  struct Extra {
    int frames = 0;
    bool coded = false;
  };

  Signal Measure(const Contact& contact) const {
    const Radio& radio = *contact.radio;
    const double snr_db = radio.power_dbm + ToDecibels(contact.path_gain / radio.bandwidth_hz) -
                          kThermalNoiseDbmPerHz - noise_figure_db_;
    const bool nearer = contact.edge_gain > 0 && contact.path_gain > contact.edge_gain;
    return {snr_db, nearer ? ToDecibels(contact.path_gain / contact.edge_gain) : 0};
  }

  // The mean number of other frames in a slot and band, if every device sends as many as this one.
  // Not knowing the cluster's size, it expects one, whatever it does itself.
  static double Rivals(const Contact& contact, int frames) {
    if (!contact.cluster_size) return 1;
    const double cells =
        static_cast<double>(contact.slot + contact.slots_left) * contact.radio->bands;
    return (*contact.cluster_size - 1.0) * frames / cells;
  }

  // Leaves out the fast spreading factors if noise costs them more than crowding the others would.
  Slower ChooseSpreadingFactors(const Contact& contact, const Signal& signal, int frames) const {
    const std::vector<int>& factors = contact.radio->spreading_factors;
    const int all = static_cast<int>(factors.size());
    if (signal.snr_db - RequiredSnrDb(factors.front()) > 2 * fade_margin_db_) return {all, 1};
    Slower best;
    double best_success = 0;
    double audible_sum = 0;
    for (int count = 1; count <= all; ++count) {
      // As under Rayleigh fading.
      audible_sum += std::exp(-FromDecibels(RequiredSnrDb(factors[all - count]) - signal.snr_db));
      const double success = audible_sum / count * CaptureChance(Rivals(contact, frames), count);
      if (success < best_success) continue;
      best = {count, audible_sum / count};
      best_success = success;
    }
    return best;
  }

  // Each extra frame protects this device and, as all reason alike, crowds it too. Combinations do
  // best when most frames arrive, and repeats when few do.
  Extra ChooseExtra(const Contact& contact, const Slower& slower, int plain) const {
    const int most = std::min(redundancy_.For(contact), contact.slots_left - plain);
    Extra best;
    double least_loss = 1;
    // Beyond 16 frames, steps of an eighth are fine enough.
    for (int frames = 0;; frames = std::min(most, frames + std::max(1, frames / 8))) {
      const double success =
          slower.audible * CaptureChance(Rivals(contact, plain + frames), slower.count);
      const double repeated = LossWithRepeats(plain, frames, success);
      const double coded = LossWithCombinations(plain, frames, success);
      if (std::min(repeated, coded) < least_loss) {
        least_loss = std::min(repeated, coded);
        best = {frames, plain > 1 && coded < repeated};
      }
      if (frames == most || least_loss < kNegligibleLoss) return best;
    }
  }

  // Turns the power down until the device is heard like one at the edge, but not into the noise.
  Tuning Tune(const Radio& radio, const Signal& signal, const Slower& slower,
              Random& random) const {
    const int factor = radio.spreading_factors.rbegin()[random.Below(slower.count)];
    const double wanted_db = compensation_ * signal.advantage_db +
                             kSpreadingFactorStepDb * (factor - radio.spreading_factors.front()) +
                             kLevelStepDb * random.Below(kPowerLevels);
    const double spare_db = std::max(0.0, signal.snr_db - RequiredSnrDb(factor) - fade_margin_db_);
    return {.spreading_factor = factor,
            .power_dbm =
                std::max(radio.min_power_dbm, radio.power_dbm - std::min(wanted_db, spare_db))};
  }

  Redundancy redundancy_;
  double compensation_;
  double noise_figure_db_;
  double fade_margin_db_;
};

SKYGLEAN_REGISTER(
    Adaptive,
    {.type = "adaptive",
     .help = "Sends each message once, then up to `redundancy` repeats or combinations. Chooses "
             "their number from the cluster's size, and power and spreading factor from how "
             "strongly it heard the call",
     .parameters = {
         Redundancy::Declare(),
         Parameter::Number("compensation", Unit::kFraction,
                           "Share of its advantage over the cluster's edge, in dB, that a device "
                           "gives up. Lower it if signal estimates are poor")
             .Default("1")
             .Range(0, 1),
         Parameter::Number("noise_figure", Unit::kDecibel, "What devices assume of the receiver")
             .Default("6 dB")
             .Range(0, 100),
         Parameter::Number("fade_margin", Unit::kDecibel,
                           "Power is never turned down to less than this above the sensitivity")
             .Default("25 dB")
             .Range(0, 100)}});

}  // namespace
}  // namespace skyglean
