#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "support/simulation.h"

namespace skyglean {
namespace {

std::shared_ptr<const Reception> ReceptionOf(const std::string& block) {
  return test::MakeExperiment("channel: {reception: {type: " + block + "}}").channel.reception;
}

Arrival Heard(int factor, double dbm, double seconds = 2) {
  return {0, FromSeconds(seconds), FromDecibels(dbm), factor};
}

bool Survives(const Reception& reception, std::vector<Arrival> others) {
  others.insert(others.begin(), Heard(7, 14));
  reception.Resolve(others);
  return others[0].destroyed_by < 0;
}

// The cases are those of ns-3 lorawan's interference tests.
TEST(Reception, CumulativeMatchesPublishedCases) {
  const auto reception = ReceptionOf("cumulative, thresholds: goursaud");
  EXPECT_TRUE(Survives(*reception, {Heard(7, 7)}));
  EXPECT_TRUE(Survives(*reception, {Heard(7, 8, 1)}));
  EXPECT_TRUE(Survives(*reception, {Heard(10, 31)}));
  EXPECT_TRUE(Survives(*reception, {Heard(8, 29)}));
  EXPECT_FALSE(Survives(*reception, {Heard(7, 9)}));
  EXPECT_FALSE(Survives(*reception, {Heard(8, 31)}));
  EXPECT_FALSE(Survives(*reception, {Heard(8, 29), Heard(8, 29), Heard(8, 29)}));
}

TEST(Reception, StrongestInterfererTakesRowsAsTheWantedFactorAndDoesNotAddUp) {
  const auto croce = ReceptionOf("strongest_interferer");
  EXPECT_TRUE(Survives(*croce, {Heard(8, 21.9), Heard(8, 21.9), Heard(7, 12.9)}));
  EXPECT_FALSE(Survives(*croce, {Heard(8, 22.1)}));
  EXPECT_FALSE(Survives(*croce, {Heard(7, 13.1, 0.001)}));

  std::string matrix = "[[0, -30, 0, 0, 0, 0]";
  for (int row = 1; row < 6; ++row) matrix += ", [0, 0, 0, 0, 0, 0]";
  const auto own = ReceptionOf("strongest_interferer, thresholds: " + matrix + "]");
  EXPECT_TRUE(Survives(*own, {Heard(8, 43)}));
  EXPECT_FALSE(Survives(*own, {Heard(9, 15)}));
  EXPECT_THROW(ReceptionOf("cumulative, thresholds: [[1, 2], [3, 4]]"), InputError);
}

std::vector<Arrival> RandomChain(Random& random, int size) {
  std::vector<Arrival> group;
  const int spread = 1 + random.Below(40);
  Time start = 0;
  Time busy_until = 1;
  for (int i = 0; i < size; ++i) {
    start = std::min(start + random.Below(spread), busy_until - 1);
    group.push_back({start, start + 1 + random.Below(90), FromDecibels(30 * random.Uniform()),
                     7 + random.Below(4)});
    busy_until = std::max(busy_until, group.back().end);
  }
  return group;
}

Time Overlap(const Arrival& a, const Arrival& b) {
  return &a == &b ? 0 : std::max<Time>(std::min(a.end, b.end) - std::max(a.start, b.start), 0);
}

bool LostByDefinition(const std::string& model, const SpreadingFactorMatrix& thresholds,
                      const std::vector<Arrival>& group, const Arrival& wanted) {
  std::array<double, kSpreadingFactorCount> interference{};
  for (const Arrival& other : group) {
    const double share = ToSeconds(Overlap(wanted, other)) / ToSeconds(wanted.end - wanted.start);
    if (share == 0) continue;
    if (model == "collision") return true;
    double& level = interference[other.spreading_factor - 7];
    level =
        model == "cumulative" ? level + share * other.power_mw : std::max(level, other.power_mw);
    if (wanted.power_mw <
        thresholds[wanted.spreading_factor - 7][other.spreading_factor - 7] * level)
      return true;
  }
  return false;
}

TEST(Reception, SmallAndLargeGroupsMatchTheDefinitions) {
  const SpreadingFactorMatrix croce = *ReceptionOf("strongest_interferer")->pairwise_thresholds();
  Random random(2);
  for (const std::string model : {"strongest_interferer", "cumulative", "collision"}) {
    const auto reception = ReceptionOf(model);
    for (int size = 2; size < 120; ++size) {
      std::vector<Arrival> group = RandomChain(random, size);
      reception->Resolve(group);
      for (const Arrival& frame : group) {
        ASSERT_EQ(frame.destroyed_by >= 0, LostByDefinition(model, croce, group, frame))
            << model << size;
        ASSERT_TRUE(frame.destroyed_by < 0 || Overlap(frame, group[frame.destroyed_by]) > 0);
      }
    }
  }
}

}  // namespace
}  // namespace skyglean
