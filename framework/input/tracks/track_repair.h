// What turns the rows of a log into a flight. Each step works on positions in metres, and notes its
// doubts, and what it infers, in `points`.
#ifndef SKYGLEAN_INPUT_TRACKS_TRACK_REPAIR_H_
#define SKYGLEAN_INPUT_TRACKS_TRACK_REPAIR_H_

#include <vector>

#include "input/points/file_options.h"
#include "input/points/point_rows.h"

namespace skyglean::geo {

inline constexpr double kSpeedOfSoundMps = 340;

// Makes the times seconds from the first row, and the rows go forwards.
void SettleTimeUnit(PointRows& points);

// Deals with times that repeat, and with positions that scatter or wait for the next fix.
void SmoothFixes(PointRows& points);

// Makes the altitudes heights above the ground, which are 0 while the vehicle stands on it.
void SettleGround(const FileOptions& options, PointRows& points);

// 0 if there are no values.
double MedianOf(std::vector<double> values);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_TRACKS_TRACK_REPAIR_H_
