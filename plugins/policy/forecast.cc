#include "policy/forecast.h"

#include <algorithm>
#include <cmath>

namespace skyglean {
namespace {

// The strongest frame of a spreading factor still loses to a rival that comes within the capture
// threshold. This is about the chance of that, for 1 dB and powers that differ by some 5 dB.
constexpr double kNearTie = 0.1;

}  // namespace

// Among k + 1 frames each is the strongest with probability 1/(k + 1), whose Poisson mean is
// (1 - exp(-x))/x.
double CaptureChance(double rivals, int spreading_factors) {
  const double same = rivals / spreading_factors;
  return same > 0 ? -std::expm1(-same) / same / (1 + kNearTie * same) : 1;
}

double LossWithRepeats(int messages, int extra, double success) {
  const int copies = 1 + extra / messages;
  const double once_more = static_cast<double>(extra % messages) / messages;
  return std::pow(1 - success, copies) * (1 - once_more * success);
}

// A message is lost with its own frame, if fewer than `messages` of the other frames arrive.
// The binomial terms share a scale, kept as a logarithm, since the first can underflow.
double LossWithCombinations(int messages, int extra, double success) {
  if (extra == 0 || success <= 0 || success >= 1) return 1 - success;
  const int others = messages + extra - 1;
  const double odds = success / (1 - success);
  double log_scale = others * std::log1p(-success);
  double term = 1;
  double too_few = 0;
  for (int arrived = 0; arrived < messages; ++arrived) {
    too_few += term;
    term *= odds * (others - arrived) / (arrived + 1);
    if (term > 1e100) {
      log_scale += std::log(term);
      too_few /= term;
      term = 1;
    }
  }
  return (1 - success) * std::min(1.0, std::exp(log_scale + std::log(too_few)));
}

}  // namespace skyglean
