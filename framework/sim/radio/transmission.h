#ifndef SKYGLEAN_SIM_RADIO_TRANSMISSION_H_
#define SKYGLEAN_SIM_RADIO_TRANSMISSION_H_

#include <any>
#include <cstdint>
#include <vector>

#include "sim/radio/frame.h"
#include "skyglean/observer.h"

namespace skyglean {

class Gateway;
class Receiver;

// One end of a link.
struct RadioSite {
  enum Kind : std::uint8_t { kDevice, kGateway, kProcess };

  Kind kind;
  int index;  // among those of its kind
  Position position;
};

// A transmission as one receiver hears it.
struct Hearing {
  Receiver* receiver;
  std::uint64_t session;  // it counts only while the receiver's is the same
  double power_mw;
  Fate fate;                      // kReceived stands for "unless it collides"
  std::uint8_t spreading_factor;  // as the reception model sees it
  int owed_place;                 // in the receiver's list of those that await a verdict, or -1
};

// Something on the air, from when it is committed to until its last verdict. An uplink has a
// device, a downlink has a gateway and an addressee, and interference has neither.
struct Transmission {
  Frame frame;
  RadioSite sender{};
  double reach_m = 0;  // at devices
  Device* addressee = nullptr;
  std::int64_t id = -1;           // -1 while unused
  Fate fate = Fate::kOutOfRange;  // the best so far
  // What it lost by meeting a gateway's downlink: kOutOfRange if it met none.
  Fate forgone = Fate::kOutOfRange;
  int holds = 0;  // one until it ends, and one for each verdict that is owed
  std::size_t air_place = 0;
  int first_slot = 0;  // of its round
  std::vector<Hearing> hearings;
  Gateway* gateway = nullptr;

  // Of a downlink.
  std::any content;
  double received_mw = 0;
  std::int64_t culprit = -1;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_RADIO_TRANSMISSION_H_
