#include "skyglean/analysis.h"

namespace skyglean {

// The product of 1 - field^-j over j = combinations - unknowns + 1 ... combinations.
double DecodingProbability(int combinations, int unknowns, int field) {
  if (combinations < unknowns) return 0;
  constexpr double kBelowRounding = 1e-17;
  const double ratio = 1.0 / field;
  const int surplus = combinations - unknowns;
  double probability = 1;
  double term = ratio;
  for (int j = 1; j <= combinations && term > kBelowRounding; ++j, term *= ratio) {
    if (j > surplus) probability *= 1 - term;
  }
  return probability;
}

}  // namespace skyglean
