// The gateway's side of a policy that answers its devices. A policy that has one derives from
// GatewayPolicy too, and returns `this` from Policy::gateway_side.
#ifndef SKYGLEAN_GATEWAY_H_
#define SKYGLEAN_GATEWAY_H_

#include <any>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "skyglean/policy.h"
#include "skyglean/units.h"

namespace skyglean {

// A frame that a gateway has just received.
struct UplinkFrame {
  int cluster = 0;
  int device = 0;  // within the cluster
  Time end = 0;
  int band = 0;
  int spreading_factor = kMinSpreadingFactor;
  double received_dbm = 0;
  double snr_db = 0;
  int message = -1;  // HeldMessage::number of a plain frame's message
  // The numbers of the messages that this gateway did not have before.
  std::span<const int> recovered = {};
  int sender = 0;            // the device's index among those of all clusters
  std::uint32_t header = 0;  // from Schedule::SetHeader
};

// A frame from a gateway to one device, which hears it only if it listens (Schedule::Listen). It
// has its own airtime, fade and collisions.
struct DownlinkFrame {
  int cluster = 0;
  int device = 0;
  int band = 0;
  int spreading_factor = kMinSpreadingFactor;
  double power_dbm = 14;
  int bytes = 1;
  std::any content = {};  // becomes Contact::downlink
  bool crc = true;        // false leaves out the checksum that the radio's frames have
};

// What a gateway can do. The framework owns it, and it is valid during the call that gives it.
class GatewayContext {
 public:
  virtual ~GatewayContext() = default;

  virtual int index() const = 0;
  virtual Time now() const = 0;
  // That of a cluster's devices.
  virtual const Radio& radio(int cluster) const = 0;

  // Another gateway, by its index, through which a network server can answer.
  virtual GatewayContext& peer(int index) = 0;

  // Has GatewayPolicy::OnTimer called with `tag` at `time`.
  virtual void SetTimer(Time time, std::int64_t tag = 0) = 0;

  // Starts sending now, or returns false if the gateway is still sending another frame, or its duty
  // cycle forbids this one. While it sends, it receives nothing on any band.
  virtual bool Send(DownlinkFrame frame) = 0;

  // The gateway's own stream. Any other source of randomness breaks reproducibility.
  virtual Random& random() = 0;

  // The gateway's memory, value-initialised at first use and kept until the replication ends.
  template <typename Memory>
  Memory& memory() {
    if (!any_memory().has_value()) any_memory().emplace<Memory>();
    return std::any_cast<Memory&>(any_memory());
  }

  // The same, but one for all gateways: a network server's.
  template <typename Memory>
  Memory& network_memory() {
    std::any& memory = any_network_memory();
    if (!memory.has_value()) memory.emplace<Memory>();
    return std::any_cast<Memory&>(memory);
  }

  // The same, but one for each device, by UplinkFrame::sender. In a large network this is faster
  // than a table in network_memory, because the framework fetches it into the cache in advance.
  template <typename Session>
  Session& session(int sender) {
    Sessions& sessions = any_sessions();
    if (!sessions.all.has_value()) {
      auto& all = sessions.all.emplace<std::vector<Session>>(sessions.count);
      sessions.bytes = std::as_bytes(std::span(all));
    }
    return std::any_cast<std::vector<Session>&>(sessions.all).at(sender);
  }

  // For the framework.
  struct Sessions {
    std::size_t count = 0;
    std::any all;
    std::span<const std::byte> bytes;
  };

 private:
  virtual Sessions& any_sessions() = 0;
  virtual std::any& any_memory() = 0;
  virtual std::any& any_network_memory() = 0;
};

class GatewayPolicy {
 public:
  virtual ~GatewayPolicy() = default;

  virtual void OnUplink(const UplinkFrame& frame, GatewayContext& gateway) const = 0;
  virtual void OnTimer(std::int64_t /*tag*/, GatewayContext& /*gateway*/) const {}
};

}  // namespace skyglean

#endif  // SKYGLEAN_GATEWAY_H_
