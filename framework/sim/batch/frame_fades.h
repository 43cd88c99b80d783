#ifndef SKYGLEAN_SIM_BATCH_FRAME_FADES_H_
#define SKYGLEAN_SIM_BATCH_FRAME_FADES_H_

#include <cstdint>
#include <span>
#include <vector>

#include "core/pool.h"
#include "sim/gateway/gateway.h"
#include "sim/mobility/slow_fades.h"

namespace skyglean {

// Draws the fades of many uplinks at a gateway, from the streams that a Receiver would use.
class FrameFades {
 public:
  explicit FrameFades(const Fading& fading) : fading_(fading), slow_fades_(fading) {}

  // One for each of the `chosen` frames, valid until the next call.
  const double* Draw(const Frame* frames, std::span<const std::uint32_t> chosen, Gateway& gateway) {
    const std::size_t count = chosen.size();
    const int index = gateway.index();
    Random* streams = Scratch(streams_, count);
    if (slow_fades_) {
      const Random links = SlowFades::OfGateway(gateway.geometry().field(), index);
      for (std::size_t i = 0; i < count; ++i) {
        const Frame& frame = frames[chosen[i]];
        streams[i] =
            slow_fades_.Stream(links, frame.device->cluster, frame.device->number, frame.start);
      }
    } else {
#pragma GCC unroll 4
      for (std::size_t i = 0; i < count; ++i) {
        streams[i] = FrameStream(frames[chosen[i]].key, Purpose::kFade, index);
      }
    }
    double* fades = Scratch(fades_, count);
    fading_.Draw({streams, count}, {fades, count});
    return fades;
  }

 private:
  const Fading& fading_;
  SlowFades slow_fades_;
  std::vector<Random> streams_;
  std::vector<double> fades_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_BATCH_FRAME_FADES_H_
