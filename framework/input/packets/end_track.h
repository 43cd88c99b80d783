// Where a device or a gateway was at each time, from a file of its own.
#ifndef SKYGLEAN_INPUT_PACKETS_END_TRACK_H_
#define SKYGLEAN_INPUT_PACKETS_END_TRACK_H_

#include <span>
#include <string>

#include "input/packets/records.h"
#include "input/points/point_rows.h"

namespace skyglean::packets {

// Its times become seconds, from 1970 if the file shows the date. Throws InputError.
geo::PointRows ReadEndTrack(const std::string& path, const LogOptions& options);

// Sets the place of that end in each row whose time the track covers. The track and the other end
// are in metres by now. Throws InputError if the clocks do not meet.
void FollowTrack(const geo::PointRows& track, End end, const LogOptions& options, Records& records);

}  // namespace skyglean::packets

#endif  // SKYGLEAN_INPUT_PACKETS_END_TRACK_H_
