#include <gtest/gtest.h>

#include "skyglean/lora.h"

namespace skyglean {
namespace {

// The values agree with the tests of lora-rs, ns-3 lorawan and ChirpStack.
TEST(Airtime, MatchesPublishedValues) {
  int factor = 7;
  for (const Time microseconds : {82'176, 143'872, 267'264, 493'568, 1'069'056, 1'974'272}) {
    EXPECT_EQ(Airtime({}, factor++, 38), microseconds * 1000);
  }
  EXPECT_EQ(Airtime({}, 7, 10), 41'216'000);
  EXPECT_EQ(Airtime({}, 12, 50), 2'301'952'000);
  EXPECT_EQ(Airtime({.bandwidth_hz = 500e3,
                     .coding_rate = 2,
                     .preamble_symbols = 10,
                     .implicit_header = true,
                     .low_data_rate = true},
                    10, 10),
            70'144'000);
  EXPECT_EQ(Airtime({.low_data_rate = false}, 12, 13), 1'155'072'000);
}

}  // namespace
}  // namespace skyglean
