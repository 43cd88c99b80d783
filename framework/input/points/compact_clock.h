#ifndef SKYGLEAN_INPUT_POINTS_COMPACT_CLOCK_H_
#define SKYGLEAN_INPUT_POINTS_COMPACT_CLOCK_H_

#include "input/points/point_rows.h"

namespace skyglean::geo {

// Turns times such as 100059 and 20250304100059 into seconds, if that is evidently what they are.
void ReadCompactClock(PointRows& points);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_POINTS_COMPACT_CLOCK_H_
