#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

#include "output/report/map_frame.h"
#include "output/report/report_data.h"
#include "output/report/snapshot.h"
#include "output/report/sweep_view.h"

namespace skyglean::report {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

TEST(SweepViewTest, PrefersANumericAxisAndSortsIt) {
  Results results{.swept_paths = {{"fading"}, {"radio.power", "dBm"}}};
  for (const char* fading : {"none", "nakagami", "rician", "other"}) {
    for (const char* power : {"14", "-2", "8"}) results.points.push_back({fading, power});
  }
  const SweepView view = ViewSweep(results);
  EXPECT_THAT(view.positions, ElementsAre(-2, 8, 14));
  ASSERT_EQ(view.slices.size(), 4);
  EXPECT_EQ(view.slices[1].title, "fading = nakagami");
  EXPECT_EQ(view.slices[1].points.front().point, 4);
  EXPECT_EQ(PointTitle(results, 1), "fading = none, radio.power = -2 dBm");
}

TEST(SweepViewTest, ValuesThatMoveTogetherShareOneCurve) {
  const SweepView view = ViewSweep({.swept_paths = {{"devices"}, {"radius", "m"}},
                                    .points = {{"10", "5"}, {"20", "7"}, {"40", "10"}}});
  EXPECT_EQ(view.slices.size(), 1);
  EXPECT_THAT(view.companions, ElementsAre(1));
}

TEST(SweepViewTest, WordsBecomeCategories) {
  const SweepView view =
      ViewSweep({.swept_paths = {{"redundancy"}}, .points = {{"1"}, {"2"}, {"3"}, {"max"}}});
  EXPECT_THAT(view.positions, IsEmpty());
  EXPECT_THAT(view.values, ElementsAre("1", "2", "3", "max"));
}

TEST(SweepViewTest, SpreadKeepsBothEnds) {
  EXPECT_THAT(Spread(10, 4), ElementsAre(0, 3, 6, 9));
  EXPECT_THAT(Spread(3, 4), ElementsAre(0, 1, 2));
  EXPECT_THAT(Spread(1, 4), ElementsAre(0));
}

TEST(MapFrameTest, ANameKeepsClearOfTheFrame) {
  const MapFrame frame = {{0, 0}, {400, 300}};
  Canvas canvas("map", {"east_m"}, {});
  // A route from north to south leaves only the sides free. In the east, the name would just fit.
  const FlightRecord flight = {.route = {{348, 0}, {348, 300}}};
  ASSERT_EQ(DrawNames(frame, {{"meadow", {348, 150}}}, {flight}, {}, 4, canvas), 1);
  canvas.Plot("", {"0"});
  EXPECT_THAT(canvas.Finish("").script, ::testing::ContainsRegex("meadow. at 3[12][0-9.]*, 150 "));
}

TEST(SnapshotTest, ThinningKeepsPeaksAndOrder) {
  std::vector<Vertex> timeline(50'000);
  for (int i = 0; i < std::ssize(timeline); ++i) timeline[i] = {1.0 * i, 1.0 * (i % 7)};
  timeline[12'345].y = 99;
  timeline[40'001].y = -5;
  const std::vector<Vertex> thinned = ThinTimeline(timeline, 100);
  EXPECT_LE(thinned.size(), 104);
  EXPECT_THAT(thinned, ::testing::IsSupersetOf({timeline.front(), timeline[12'345],
                                                timeline[40'001], timeline.back()}));
  EXPECT_TRUE(std::ranges::is_sorted(thinned, {}, &Vertex::x));
}

TEST(SnapshotTest, ThinningKeepsABatteryFullBetweenFlights) {
  std::vector<Vertex> timeline;
  for (const double take_off_s : {0, 86400, 172800}) {
    for (int s = 0; s <= 500; ++s) timeline.push_back({take_off_s + s, 100.0 * s});
    timeline.push_back({take_off_s + 800, 0});
  }
  EXPECT_THAT(ThinTimeline(timeline, 100),
              ElementsAre(Vertex{0, 0}, Vertex{500, 5e4}, Vertex{800, 0}, Vertex{86400, 0},
                          Vertex{86900, 5e4}, Vertex{87200, 0}, Vertex{172800, 0},
                          Vertex{173300, 5e4}, Vertex{173600, 0}));
}

TEST(ReportDataTest, ReadsBackAndRefusesEveryTruncation) {
  const std::string bytes =
      Encode({{{3, "tdma", {{"field", {1, 2}, 30}}, {{"scout", 9, {{0, 1}}, {{2, 3}}, {{4, 5}}}}}},
              {{3, "tdma", {{"delivery", 0.25}}}}});
  const ReportData data = Decode(bytes);
  EXPECT_EQ(Encode(data), bytes);
  EXPECT_EQ(data.snapshots.at(0).flights.at(0).buffer.at(0), (Vertex{4, 5}));
  for (std::size_t size = 1; size < bytes.size(); ++size) {
    EXPECT_THROW(Decode(bytes.substr(0, size)), std::runtime_error) << size;
  }
}

}  // namespace
}  // namespace skyglean::report
