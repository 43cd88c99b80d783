#include "analysis/uplink.h"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

namespace skyglean {
namespace {

using PlainDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

// Beyond this level, up or down, a probability is 0 or 1 to the last digit.
constexpr double kExtremeLevel = 300;

// For a standard gamma variable X of shape m, the mean of (X / x)^s where X < x, and of 0
// elsewhere.
double PartialMoment(double m, double s, double x) {
  const double log_gamma = boost::math::lgamma(m, PlainDouble());
  if (x >= m + s) {
    return boost::math::gamma_p(m + s, x, PlainDouble()) *
           std::exp(boost::math::lgamma(m + s, PlainDouble()) - log_gamma - s * std::log(x));
  }
  // Here those two factors can underflow and overflow, but the series of their product does
  // neither.
  double sum = 0;
  double term = 1 / (m + s);
  for (int n = 1; term > 1e-17 * sum; ++n) {
    sum += term;
    term *= x / (m + s + n);
  }
  return sum * std::exp(m * std::log(x) - x - log_gamma);
}

// PowerExceeds for a UAV on the ground, where squared distances are uniform from 0. With x the fade
// needed at the edge and s = 2 / exponent, it is the mean of min(1, (fade / x)^s).
double FullDiskExceeds(const Uplink& uplink, double level) {
  const double s = 2 / uplink.exponent;
  if (!uplink.fades() || std::abs(level) > kExtremeLevel) {
    return level <= 0 ? 1 : std::exp(-s * level);
  }
  const double m = uplink.shape;
  return FadeExceeds(m, level) + PartialMoment(m, s, m * std::exp(level));
}

}  // namespace

// A flatter geometry differs from the cap for one device in ten million. A narrower one would lose
// more to rounding than it differs from a point.
double CenterDepth(double radius_m, double altitude_m) {
  constexpr double kLeast = 1e-6;
  constexpr double kMost = 16;
  if (radius_m <= 0) return 0;
  const double depth = std::log1p(radius_m * radius_m / (altitude_m * altitude_m));
  return depth < kLeast ? 0 : std::min(depth, kMost);
}

double FadeExceeds(double shape, double level) {
  // Boost overflows on the way to 1 if the shape is large and the argument tiny.
  if (!std::isfinite(shape) || level > kExtremeLevel || shape * (level + 1) < -45) {
    return level < 0 ? 1 : 0;
  }
  return boost::math::gamma_q(shape, shape * std::exp(level), PlainDouble());
}

double PowerExceeds(const Uplink& uplink, double level) {
  if (uplink.center_depth == 0) return FadeExceeds(uplink.shape, level);
  const double hole = std::exp(-uplink.center_depth);
  const double within_hole = FullDiskExceeds(uplink, level - uplink.MeanLevel(uplink.center_depth));
  return std::clamp((FullDiskExceeds(uplink, level) - hole * within_hole) / (1 - hole), 0.0, 1.0);
}

double Threat(const Uplink& uplink, int wanted, double level) {
  const std::vector<double>& thresholds = uplink.thresholds[wanted];
  double sum = 0;
  for (const double threshold : thresholds) sum += PowerExceeds(uplink, level - threshold);
  return sum / static_cast<double>(thresholds.size());
}

double AudibleShare(const Uplink& uplink) {
  double sum = 0;
  for (const double sensitivity : uplink.sensitivities) sum += PowerExceeds(uplink, sensitivity);
  return sum / static_cast<double>(uplink.sensitivities.size());
}

// In the symbols of docs/model.md, all squared, and in units in which the edge's distance w is 1.
double UnfadedDestruction(const Uplink& uplink, double threshold) {
  const double h2 = std::exp(-uplink.center_depth);
  const double t2 = std::exp(2 * threshold / uplink.exponent);
  if (t2 <= h2) return 0;
  if (t2 >= 1 / h2) return 1;
  const double r2 = 1 - h2;
  if (t2 <= 1) return (t2 - h2) * (t2 - h2) / (2 * r2 * r2 * t2);
  const double a2 = t2 * h2;
  return 1 - (1 - a2) * (1 - a2) / (2 * r2 * r2 * t2);
}

}  // namespace skyglean
