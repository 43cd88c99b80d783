#ifndef SKYGLEAN_INPUT_PACKETS_LINK_GEOMETRY_H_
#define SKYGLEAN_INPUT_PACKETS_LINK_GEOMETRY_H_

#include "input/packets/records.h"

namespace skyglean::packets {

// Sets the distance and the elevation of each row for which they can be found. Its places are in
// metres by now. With `prefer_places`, they win over any distance that the log gives. Throws
// InputError if no row gets a distance.
void SetGeometry(bool prefer_places, Records& records);

}  // namespace skyglean::packets

#endif  // SKYGLEAN_INPUT_PACKETS_LINK_GEOMETRY_H_
