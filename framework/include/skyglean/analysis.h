// A policy's formulas, for `analyze`, `optimize` and the tour planner. A policy that has some
// derives from PolicyAnalysis too, and returns `this` from Policy::analysis.
#ifndef SKYGLEAN_ANALYSIS_H_
#define SKYGLEAN_ANALYSIS_H_

#include <algorithm>
#include <optional>

#include "skyglean/policy.h"

namespace skyglean {

// A device at the moment it wakes. The members mean what they do in Contact.
struct Opening {
  int messages = 0;
  int slots_left = 0;
  int frames_left = kUnlimited;
};

// The mean number of frames that a device sends. Coded ones are longer by their header.
struct FrameCount {
  double plain = 0;
  double coded = 0;

  double total() const { return plain + coded; }
};

// One hover over one cluster.
struct Gathering {
  int devices = 0;
  int bands = 0;
  Opening first;                  // of a device that hears the first call
  double wakeup_probability = 0;  // for each call
  double frame_success = 1;       // against noise alone, averaged over the devices
};

struct Forecast {
  double delivery = 0;
  FrameCount frames;  // for each device
};

// Frames and Delivery describe a device that sends in uniformly random slots, bands and spreading
// factors, at the radio's power. The framework works out how often its frames survive. The defaults
// describe a device that sends each message once, as far as the slots go.
class PolicyAnalysis {
 public:
  virtual ~PolicyAnalysis() = default;

  virtual FrameCount Frames(const Opening& opening) const {
    return {.plain = static_cast<double>(std::min(opening.messages, opening.slots_left))};
  }

  // The mean share of its messages that is recovered, if each frame arrives independently with
  // probability `frame_success`.
  virtual double Delivery(const Opening& opening, double frame_success) const {
    return frame_success * std::min(opening.messages, opening.slots_left) / opening.messages;
  }

  // For a policy whose frames never share a slot and band: the result for the whole cluster. If it
  // is set, Frames and Delivery are not used.
  virtual std::optional<Forecast> CollisionFree(const Gathering& /*gathering*/) const {
    return std::nullopt;
  }
};

// The probability that `combinations` uniformly random ones over GF(field) determine `unknowns`
// messages.
double DecodingProbability(int combinations, int unknowns, int field);

// The mean of value(successes), over `trials` independent tries that each succeed with
// `probability`.
template <typename Function>
double BinomialMean(int trials, double probability, const Function& value) {
  if (probability <= 0) return value(0);
  if (probability >= 1) return value(trials);
  // Weights are relative to the likeliest count, so none underflows however many the trials.
  constexpr double kNegligible = 1e-17;
  const int mode = std::min(trials, static_cast<int>((trials + 1.0) * probability));
  const double odds = probability / (1 - probability);
  double sum = value(mode);
  double weights = 1;
  double weight = 1;
  for (int count = mode + 1; count <= trials && weight > kNegligible; ++count) {
    weight *= odds * (trials - count + 1) / count;
    sum += weight * value(count);
    weights += weight;
  }
  weight = 1;
  for (int count = mode - 1; count >= 0 && weight > kNegligible; --count) {
    weight *= (count + 1) / (odds * (trials - count));
    sum += weight * value(count);
    weights += weight;
  }
  return sum / weights;
}

}  // namespace skyglean

#endif  // SKYGLEAN_ANALYSIS_H_
