// The integrals over distance, fade and spreading factor, done once for each geometry.
#ifndef SKYGLEAN_ANALYSIS_EXPOSURE_H_
#define SKYGLEAN_ANALYSIS_EXPOSURE_H_

#include <memory>
#include <vector>

#include "analysis/uplink.h"

namespace skyglean {

// A quadrature rule for each distance. For a smooth function f, the mean of f(Threat) over a
// device's spreading factors and fades is the sum of weights[j] * f(threats[j]); a frame that is
// too weak adds nothing. All the distances have the same threats, so f is evaluated only a few
// times.
struct Exposure {
  struct Ring {
    double share = 0;  // of the devices
    std::vector<double> weights;
  };

  std::vector<double> threats;
  std::vector<Ring> rings;
};

// Good for f(threat) as steep as exp(-load * threat), and for a policy that codes over this many
// messages. Thread-safe and cached; the result depends on the arguments alone.
std::shared_ptr<const Exposure> FindExposure(const Uplink& uplink, double load, int messages);

// The probability that one frame destroys another in its slot and band, over all distances, fades
// and spreading factors. Noise plays no part.
double MeanDestruction(Uplink uplink);

}  // namespace skyglean

#endif  // SKYGLEAN_ANALYSIS_EXPOSURE_H_
