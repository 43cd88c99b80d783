#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "support/simulation.h"

namespace skyglean {
namespace {

ChannelSpec ChannelWith(const std::string& block) {
  return test::MakeExperiment("channel: {" + block + "}").channel;
}

TEST(PathLoss, PowerLawStartsFromFreeSpace) {
  const Link link{.uav = {0, 60, 80}};
  EXPECT_NEAR(ToDecibels(ChannelWith("").path_loss->Gain(link)), -31.218 - 25 * 2, 1e-3);
  const ChannelSpec fitted = ChannelWith(
      "path_loss: {type: power_law, exponent: 2.08, reference_distance: 40 m, reference_loss: "
      "127.41 dB}");
  EXPECT_NEAR(ToDecibels(fitted.path_loss->Gain(link)), -127.41 - 20.8 * std::log10(2.5), 1e-9);
}

TEST(PathLoss, AirToGroundHasItsMeanLossWhetherAveragedOrDrawn) {
  constexpr int kLinks = 10'000;
  const std::vector<std::pair<std::string, double>> cases = {
      {"suburban", 90.38}, {"urban", 103.08}, {"dense_urban", 106.86}, {"high_rise", 119.05}};
  for (const auto& [name, loss_db] : cases) {
    const std::string block = "path_loss: {type: air_to_ground, environment: " + name;
    Link link{.uav = {500, 0, 100}};
    EXPECT_NEAR(-ToDecibels(ChannelWith(block + ", line_of_sight: mean}").path_loss->Gain(link)),
                loss_db, 0.005);
    const ChannelSpec drawn = ChannelWith(block + "}");
    EXPECT_NEAR(-ToDecibels(drawn.path_loss->MeanGain(link)), loss_db, 0.005);
    double mean = 0;
    double square = 0;
    for (int i = 0; i < kLinks; ++i) {
      link.random = Random().Derive(i);
      const double loss = -ToDecibels(drawn.path_loss->Gain(link));
      mean += loss / kLinks;
      square += loss * loss / kLinks;
    }
    EXPECT_NEAR(mean, loss_db, 0.005 + 4 * std::sqrt((square - mean * mean) / kLinks));
  }
}

TEST(Noise, IsKTBTimesTheFigure) {
  EXPECT_NEAR(ToDecibels(ChannelWith("").noise->PowerMw({})), -173.975 + 50.969 + 6, 1e-3);
}

std::vector<double> SortedFades(const Fading& fading, int count) {
  std::vector<Random> streams;
  streams.reserve(count);
  for (int i = 0; i < count; ++i) streams.push_back(Random(8).Derive(i));
  std::vector<double> gains(count);
  fading.Draw(streams, gains);
  std::sort(gains.begin(), gains.end());
  return gains;
}

TEST(Fading, HasMeanOneItsVarianceAndItsDistribution) {
  constexpr int kDraws = 50'000;
  const std::vector<std::pair<std::string, double>> variances = {
      {"nakagami, m: 0.5", 2},      {"nakagami, m: 1", 1},         {"nakagami, m: 2.7", 1 / 2.7},
      {"nakagami, m: 10000", 1e-4}, {"rician, k: 0 dB", 0.75},     {"rician, k: 10 dB", 21.0 / 121},
      {"rician, k: -30 dB", 1},     {"rician, k: 25 dB", 0.006295}};
  for (const auto& [law, variance] : variances) {
    SCOPED_TRACE(law);
    const auto fading = ChannelWith("fading: {type: " + law + "}").fading;
    const std::vector<double> gains = SortedFades(*fading, kDraws);
    double first = 0;
    double second = 0;
    double fourth = 0;
    for (const double gain : gains) {
      first += (gain - 1) / kDraws;
      second += std::pow(gain - 1, 2) / kDraws;
      fourth += std::pow(gain - 1, 4) / kDraws;
    }
    EXPECT_NEAR(first, 0, 4 * std::sqrt(variance / kDraws));
    EXPECT_NEAR(second, variance, 4 * std::sqrt((fourth - second * second) / kDraws));
    for (const double p : {0.001, 0.1, 0.5, 0.9, 0.999}) {
      EXPECT_NEAR(fading->Cdf(gains[static_cast<int>(p * kDraws)]), p,
                  4 * std::sqrt(p * (1 - p) / kDraws));
    }
    EXPECT_GE(gains.front(), fading->least_gain());
    EXPECT_NEAR(fading->Cdf(fading->least_gain()) * 0x1p41, 1, 1e-3);
  }
}

// For m = 1 the quantile is a logarithm, and for m = 1/2 the distribution is the error function.
TEST(Fading, DrawsFollowTheExactQuantileToOnePartInAMillion) {
  const auto rayleigh = ChannelWith("fading: {m: 1}").fading;
  const auto harshest = ChannelWith("fading: {m: 0.5}").fading;
  for (int i = 0; i < 20'000; ++i) {
    const Random stream = Random().Derive(i);
    const std::uint64_t bits = Random(stream).Bits();
    const double tail = static_cast<double>(bits >> 12) * 0x1p-53;
    const bool upper = bits % 2 == 1;
    double gain = 0;
    rayleigh->Draw({&stream, 1}, {&gain, 1});
    ASSERT_NEAR(gain / (upper ? -std::log(tail) : -std::log1p(-tail)), 1, 3e-6);
    harshest->Draw({&stream, 1}, {&gain, 1});
    ASSERT_NEAR((upper ? std::erfc(std::sqrt(gain / 2)) : std::erf(std::sqrt(gain / 2))) / tail, 1,
                5e-6);
  }
}

}  // namespace
}  // namespace skyglean
