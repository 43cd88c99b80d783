#include "skyglean/geo.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "input/sites/grouping.h"
#include "skyglean/random.h"

namespace skyglean {
namespace {

// On WGS84, a degree is 110,574.3 m north and 111,319.5 m east at the equator, and 111,131.8 m
// north at 45 degrees.
TEST(LocalFrame, MatchesTheLengthsOfADegree) {
  EXPECT_NEAR(ToLocal({-0.5, 0}, {0.5, 0}).y, 110'574.3, 0.1);
  EXPECT_NEAR(ToLocal({0, 0}, {0, 1}).x, 111'319.5, 0.1);
  EXPECT_NEAR(ToLocal({44.5, 7}, {45.5, 7}).y, 111'131.8, 0.1);
  EXPECT_NEAR(ToLocal({0, 179.5}, {0, -179.5}).x, 111'319.5, 0.1);
}

TEST(LocalFrame, GoesThereAndBackWithinTheStatedStretch) {
  Random random(1);
  for (int i = 0; i < 200; ++i) {
    const GeoPoint origin = {180 * random.Uniform() - 90, 360 * random.Uniform() - 180};
    const double bearing = 2 * std::numbers::pi * random.Uniform();
    const Position edge = {kMaxExtentM * std::cos(bearing), kMaxExtentM * std::sin(bearing)};
    const Position beside = {edge.x - 100 * std::sin(bearing), edge.y + 100 * std::cos(bearing)};
    const GeoPoint place = ToGeographic(origin, edge);
    EXPECT_LT(Distance(ToLocal(origin, place), edge), 1e-6);
    EXPECT_NEAR(Distance(ToLocal(place, ToGeographic(origin, beside)), {}), 100, 0.11);
  }
}

std::vector<Position> Scattered(Random& random, int count, double side_m) {
  std::vector<Position> positions(count);
  for (Position& at : positions) at = {side_m * random.Uniform(), side_m * random.Uniform()};
  return positions;
}

TEST(Grouping, PutsEachSensorInOneGroupWithinTheRadius) {
  Random random(2);
  for (const double radius_m : {0.0, 5.0, 40.0, 2000.0}) {
    std::vector<Position> sensors = Scattered(random, 300, 500);
    sensors.push_back(sensors.front());
    std::vector<int> times_grouped(sensors.size());
    for (const geo::Group& group : geo::GroupWithin(sensors, radius_m)) {
      for (const int member : group.members) {
        ++times_grouped[member];
        EXPECT_LE(GroundDistance(sensors[member], group.center), radius_m + 1e-5);
      }
    }
    EXPECT_EQ(std::count(times_grouped.begin(), times_grouped.end(), 1), std::ssize(sensors));
  }
}

TEST(Grouping, FindsSeparateRingsThatJustFit) {
  std::vector<Position> sensors;
  sensors.reserve(5 * 31);
  for (int i = 0; i < 5 * 31; ++i) {
    sensors.push_back({200.0 * (i % 5) + 30 * std::cos(i), 30 * std::sin(i)});
  }
  const std::vector<geo::Group> groups = geo::GroupWithin(sensors, 30);
  ASSERT_EQ(groups.size(), 5);
  for (int i = 0; i < 5; ++i) EXPECT_LT(Distance(groups[i].center, {200.0 * i, 0}), 1e-4);
}

TEST(Grouping, IsOptimalOnALine) {
  std::vector<Position> sensors(100);
  for (int i = 0; i < 100; ++i) sensors[i].y = 10 * i;
  EXPECT_EQ(geo::GroupWithin(sensors, 20).size(), 20);
}

TEST(Grouping, DoesNotDependOnTheOrderOfRows) {
  Random random(3);
  std::vector<Position> sensors = Scattered(random, 200, 400);
  const auto centers = [&] {
    std::vector<std::pair<double, double>> found;
    for (const geo::Group& group : geo::GroupWithin(sensors, 50)) {
      found.emplace_back(group.center.x, group.center.y);
    }
    std::sort(found.begin(), found.end());
    return found;
  };
  const auto forwards = centers();
  std::reverse(sensors.begin(), sensors.end());
  EXPECT_EQ(centers(), forwards);
}

}  // namespace
}  // namespace skyglean
