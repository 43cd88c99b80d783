#include "policy/lorawan/network_server.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>
#include <vector>

#include "policy/lorawan/adr.h"

namespace skyglean::lorawan {
namespace {

struct Path {
  double received_dbm = 0;
  int gateway = -1;  // -1 for none
};

struct Reading {
  double snr_db;
  std::uint16_t counter;
};

// What the server knows of one device.
struct Session {
  // Of the latest frame.
  Time end = -1;
  int cluster = 0;
  int device = 0;
  int band = 0;
  UplinkHeader header;
  bool repeat = false;
  std::array<Path, 3> paths;  // the best of the gateways that received it, best first

  LinkSetting setting;                  // as far as the server can tell
  std::optional<LinkSetting> wanted;    // to be sent in reply to the latest frame
  std::optional<LinkSetting> proposed;  // the last that was sent
  std::vector<Reading> history;
};

// A device that changes its rate unasked has backed off, and is at full power.
void FollowSetting(const UplinkFrame& frame, const UplinkHeader& header, Session& session) {
  const LinkSetting before = session.setting;
  if (!session.repeat && header.accepts_setting && session.proposed) {
    session.setting = *std::exchange(session.proposed, std::nullopt);
  }
  if (session.setting.spreading_factor != frame.spreading_factor) session.setting.power_index = 0;
  session.setting.spreading_factor = frame.spreading_factor;
  if (session.setting != before) session.history.clear();
}

void BeginFrame(const Options& options, const UplinkFrame& frame, Session& session) {
  const auto header = std::bit_cast<UplinkHeader>(frame.header);
  const bool known = session.end >= 0;
  if (!known) session.setting.transmissions = options.confirmed ? 1 : options.transmissions;
  session.repeat = known && header.counter == session.header.counter;
  FollowSetting(frame, header, session);
  session.end = frame.end;
  session.cluster = frame.cluster;
  session.device = frame.device;
  session.band = frame.band;
  session.header = header;
  session.paths = {};
  if (options.adr == Adr::kNone || (session.repeat && !session.history.empty())) return;
  if (session.history.size() == kAdrHistory) session.history.erase(session.history.begin());
  session.history.push_back({frame.snr_db, header.counter});
}

void AddPath(Path path, Session& session) {
  for (Path& other : session.paths) {
    if (path.gateway < 0) return;
    if (other.gateway < 0 || path.received_dbm > other.received_dbm) std::swap(path, other);
  }
}

// Unset if the device's setting is right.
std::optional<LinkSetting> RunAdr(const Options& options, const Radio& radio,
                                  const Session& session) {
  const std::vector<Reading>& readings = session.history;
  if (readings.empty()) return std::nullopt;
  const int uplinks = static_cast<int>(readings.size());
  const auto span = static_cast<std::uint16_t>(readings.back().counter - readings.front().counter);
  const LinkHistory history{std::ranges::max(readings, {}, &Reading::snr_db).snr_db, uplinks,
                            span + 1 - uplinks};
  LinkSetting wanted = (options.adr == Adr::kChirpStack ? ChirpStackAdr : ThingsStackAdr)(
      radio, session.setting, history);
  if (options.confirmed) wanted.transmissions = session.setting.transmissions;
  return wanted == session.setting ? std::nullopt : std::optional(wanted);
}

bool Answer(const ReplyChannel& channel, Session& session, GatewayContext& network) {
  Reply reply;
  if (const std::optional<LinkSetting>& wanted = session.wanted) {
    reply = {true, static_cast<std::uint8_t>(wanted->spreading_factor),
             static_cast<std::uint8_t>(wanted->power_index),
             static_cast<std::uint8_t>(wanted->transmissions)};
  }
  for (const Path& path : session.paths) {
    if (path.gateway < 0) break;
    if (network.peer(path.gateway)
            .Send({.cluster = session.cluster,
                   .device = session.device,
                   .band = channel.band,
                   .spreading_factor = channel.spreading_factor,
                   .power_dbm = channel.power_dbm,
                   .bytes = kEmptyFrameBytes + (reply.has_setting ? kAdrRequestBytes : 0),
                   .content = reply,
                   .crc = false})) {
      if (session.wanted) session.proposed = session.wanted;
      return true;
    }
  }
  return false;
}

}  // namespace

void NetworkServer::OnUplink(const UplinkFrame& frame, GatewayContext& gateway) const {
  if (!options_.confirmed && options_.adr == Adr::kNone) return;
  // A receiver that cancels interference can recover a frame when it is too late to answer.
  const Time first_window = frame.end + options_.first_window_delay;
  if (gateway.now() > first_window) return;
  auto& session = gateway.session<Session>(frame.sender);
  if (frame.end != session.end) {
    BeginFrame(options_, frame, session);
    if (!session.repeat || (options_.confirmed && options_.acknowledge_repeats)) {
      gateway.SetTimer(first_window, std::int64_t{2} * frame.sender);
    }
  }
  AddPath({frame.received_dbm, gateway.index()}, session);
  if (session.history.empty()) return;
  session.history.back().snr_db = std::max(session.history.back().snr_db, frame.snr_db);
}

void NetworkServer::OnTimer(std::int64_t tag, GatewayContext& gateway) const {
  auto& session = gateway.session<Session>(static_cast<int>(tag / 2));
  const Radio& radio = gateway.radio(session.cluster);
  if (tag % 2 == 1) {
    Answer(options_.SecondChannel(radio), session, gateway);
    return;
  }
  session.wanted = RunAdr(options_, radio, session);
  if (!options_.confirmed && !session.wanted && !session.header.wants_downlink) return;
  const ReplyChannel channel =
      FirstReplyChannel(radio, session.band, session.setting.spreading_factor);
  if (!Answer(channel, session, gateway))
    gateway.SetTimer(gateway.now() + kBetweenWindows, tag + 1);
}

}  // namespace skyglean::lorawan
