// The statistics of the power that reaches a UAV from a random device on the disk below it.
//
// A `level` is the natural logarithm of a power over the mean power from the disk's edge. A
// device's `depth` is the logarithm of (distance of the edge / its own distance) squared: 0 at the
// edge, and largest at the centre.
#ifndef SKYGLEAN_ANALYSIS_UPLINK_H_
#define SKYGLEAN_ANALYSIS_UPLINK_H_

#include <cmath>
#include <compare>
#include <vector>

namespace skyglean {

struct Uplink {
  double exponent = 0;
  double shape = 0;         // of the fades' gamma law; infinite without fading
  double center_depth = 0;  // 0 if all the devices are equally far
  // By the radio's spreading factors: the least level that can be demodulated, and for [wanted]
  // [interferer] the least lead that survives. Either may be infinite.
  std::vector<double> sensitivities;
  std::vector<std::vector<double>> thresholds;

  bool fades() const { return std::isfinite(shape); }
  double MeanLevel(double depth) const { return depth * exponent / 2; }

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy misreads the defaulted comparison
  friend auto operator<=>(const Uplink&, const Uplink&) = default;
};

double CenterDepth(double radius_m, double altitude_m);

// The probability that the logarithm of a fade is above `level`.
double FadeExceeds(double shape, double level);

// The probability that a frame from a random device arrives above `level`.
double PowerExceeds(const Uplink& uplink, double level);

// The probability that one other frame in its slot and band destroys a frame that arrives at
// `level` with the radio's spreading factor of index `wanted`.
double Threat(const Uplink& uplink, int wanted, double level);

// The share of frames that are strong enough to be demodulated.
double AudibleShare(const Uplink& uplink);

// The closed form for the probability that, without fading, one random device's frame leads
// another's by less than `threshold`.
double UnfadedDestruction(const Uplink& uplink, double threshold);

}  // namespace skyglean

#endif  // SKYGLEAN_ANALYSIS_UPLINK_H_
