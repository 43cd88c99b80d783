#include <algorithm>
#include <cmath>
#include <vector>

#include "policy/forecast.h"
#include "policy/power_control.h"
#include "policy/slot_parts.h"
#include "skyglean/plugin.h"

namespace skyglean {
namespace {

class Staggered final : public Policy {
 public:
  explicit Staggered(const Parameters& parameters)
      : redundancy_(parameters), field_(ReadField(parameters)), power_(parameters) {}

  PolicyTraits traits() const override {
    return {.redundancy = redundancy_.limit(),
            .offsets = true,
            .needs = Needs{.signal_strength = true}};
  }

  void Plan(const Contact& contact, Schedule& schedule) const override {
    const LinkEstimate link = power_.Estimate(contact);
    const Situation situation(contact, FastestSafeFactor(*contact.radio, link));
    const int plain = std::min(contact.messages, contact.slots_left);
    const Extra extra = BestExtraIn(situation, plain,
                                    std::min(redundancy_.For(contact), contact.slots_left - plain));
    Random& random = schedule.random();
    for (int frame = 0; frame < plain + extra.frames; ++frame) {
      const auto& [factor, parts, share] = situation.Draw(random);
      schedule.SendAnywhere(
          frame >= plain && extra.coded ? RandomCombination(field_) : Plain(frame % plain),
          {.spreading_factor = factor,
           .power_dbm = power_.PowerDbm(*contact.radio, link, factor, random.Below(kPowerLevels)),
           .offset = parts.Offset(random.Below(parts.count()))});
    }
  }

 private:
  struct Option {
    int spreading_factor = 0;
    SlotParts parts;
    double share = 0;  // of the frames

    bool operator==(const Option&) const = default;
  };

  class Situation {
   public:
    Situation() = default;

    // Shares in proportion to the parts would crowd all parts alike. The fast ones get more than
    // that, since a long frame also meets more frames of other factors, and holds a demodulator.
    Situation(const Contact& contact, int fastest)
        : crowd_(Crowd::Of(contact)), demodulators_(contact.radio->demodulators) {
      double sum = 0;
      for (const int factor : contact.radio->spreading_factors) {
        if (factor < fastest) continue;
        const SlotParts parts(contact, factor);
        options_.push_back({factor, parts, parts.count() * std::sqrt(parts.count())});
        sum += options_.back().share;
      }
      for (Option& option : options_) option.share /= sum;
    }

    bool operator==(const Situation&) const = default;

    const Option& Draw(Random& random) const {
      double draw = random.Uniform();
      std::size_t passed = 0;
      for (std::size_t i = 0; i + 1 < options_.size(); ++i) {
        draw -= options_[i].share;
        passed += static_cast<std::size_t>(draw >= 0);
      }
      return options_[passed];
    }

    // A frame's chance if every device sends as many. Without the cluster's size, it hopes for
    // room.
    double Success(int frames) const {
      if (!crowd_.devices) return CaptureChance(1, 3);
      const double others = (*crowd_.devices - 1.0) * frames / crowd_.slots;
      double captured = 0;
      double on_air = 1;
      for (const auto& [factor, parts, share] : options_) {
        captured += share * CaptureChance(share * others / crowd_.bands, parts.count());
        on_air += share * others / parts.count();
      }
      // Fades and the other spreading factors take a few frames even in an empty cluster.
      constexpr double kBestChance = 0.95;
      return kBestChance * captured *
             (demodulators_ > 0 ? std::min(1.0, demodulators_ / on_air) : 1);
    }

   private:
    Crowd crowd_;
    int demodulators_ = 0;
    std::vector<Option> options_;
  };

  Redundancy redundancy_;
  int field_;
  PowerControl power_;
};

SKYGLEAN_REGISTER(
    Staggered,
    {.type = "staggered",
     .help = "Like adaptive, but favours fast frames, and starts each in one of the parts of its "
             "slot into which it fits",
     .parameters = PowerControl::Declare({Redundancy::Declare(), DeclareField()})});

}  // namespace
}  // namespace skyglean
