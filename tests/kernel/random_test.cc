#include "skyglean/random.h"

#include <gtest/gtest.h>

#include <array>
#include <cmath>

namespace skyglean {
namespace {

TEST(Random, IsSplitMix64) {
  Random random(1234567);
  EXPECT_EQ(random.Bits(), 6457827717110365317U);
  EXPECT_EQ(random.Bits(), 3203168211198807973U);
}

// Chi-squared over pairs of first draws from neighbouring keys, as the simulation uses them.
TEST(Random, DerivedStreamsAreUniformAndIndependent) {
  constexpr int kPairs = 128'000;
  std::array<std::array<int, 256>, 2> cells{};
  for (int key = 0; key < kPairs; ++key) {
    const auto draw = [](int outer, int inner) {
      return Random().Derive(outer).Derive(inner).Below(16);
    };
    ++cells[0][16 * draw(key, 0) + draw(key + kPairs, 0)];
    ++cells[1][16 * draw(key, 1) + draw(key, 2)];
  }
  for (const auto& counts : cells) {
    double chi_squared = 0;
    for (const int count : counts)
      chi_squared += std::pow(count - kPairs / 256.0, 2) / (kPairs / 256.0);
    EXPECT_NEAR(chi_squared, 255, 4 * std::sqrt(2 * 255));
  }
}

TEST(Random, NormalHasItsMomentsAndTail) {
  constexpr int kDraws = 100'000;
  Random random(3);
  double mean = 0;
  double variance = 0;
  double beyond_two = 0;
  for (int i = 0; i < kDraws; ++i) {
    const double x = random.Normal();
    mean += x / kDraws;
    variance += x * x / kDraws;
    beyond_two += x > 2 ? 1.0 / kDraws : 0;
  }
  EXPECT_NEAR(mean, 0, 4 / std::sqrt(kDraws));
  EXPECT_NEAR(variance, 1, 4 * std::sqrt(2.0 / kDraws));
  EXPECT_NEAR(beyond_two, 0.02275, 4 * std::sqrt(0.02275 / kDraws));
}

}  // namespace
}  // namespace skyglean
