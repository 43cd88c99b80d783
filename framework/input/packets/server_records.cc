// The uplink events of ChirpStack 3 and 4 and of The Things Stack. All three write Protocol Buffers
// as JSON, which leaves out a field whose value is 0.
#include <algorithm>
#include <nlohmann/json.hpp>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/time/time.h"
#include "input/packets/records.h"
#include "input/text/cells.h"
#include "input/text/json_input.h"
#include "skyglean/error.h"

namespace skyglean::packets {
namespace {

using geo::Json;

// Versions and marshalers differ in case and underscores, as in loRaSNR and lora_snr.
bool IsSpelt(std::string_view key, std::string_view letters) {
  for (const char c : key) {
    if (c == '_') continue;
    if (!letters.starts_with(absl::ascii_tolower(c))) return false;
    letters.remove_prefix(1);
  }
  return letters.empty();
}

// The first of these members that is there, or null.
const Json& Field(const Json& object, std::initializer_list<std::string_view> names) {
  static const Json null;
  if (!object.is_object()) return null;
  for (const std::string_view name : names) {
    for (auto member = object.begin(); member != object.end(); ++member) {
      if (IsSpelt(member.key(), name) && !member->is_null()) return *member;
    }
  }
  return null;
}

double NumberOr(const Json& value, double fallback) {
  return geo::NumberIn(value).value_or(fallback);
}

double TimeIn(const Json& value) {
  if (value.is_number()) {
    const double seconds = value.get<double>() * UnitOfUnixTime(value.get<double>());
    return IsUnixTime(seconds) ? seconds : kUnknown;
  }
  absl::Time time;
  if (!absl::ParseTime(absl::RFC3339_full, geo::TextIn(value), &time, nullptr)) return kUnknown;
  const double seconds = absl::ToDoubleSeconds(time - absl::UnixEpoch());
  return IsUnixTime(seconds) ? seconds : kUnknown;
}

// ChirpStack 3 writes an EUI in base64 or in hexadecimal, depending on its marshaler.
std::string EuiIn(const Json& value) {
  std::string text = geo::TextIn(value);
  std::string bytes;
  if (text.size() == 12 && text.ends_with('=') && absl::Base64Unescape(text, &bytes)) {
    return absl::BytesToHexString(bytes);
  }
  return text;
}

// Payload decoders nest a position as they like, as Cayenne's does under "gps_1".
Position PlaceIn(const Json& object, int depth = 0) {
  if (!object.is_object()) return kNowhere;
  const Position place = {
      NumberOr(Field(object, {"longitude", "lon", "lng", "long", "longitudedeg", "gpslon"}),
               kUnknown),
      NumberOr(Field(object, {"latitude", "lat", "latitudedeg", "gpslat"}), kUnknown),
      NumberOr(Field(object, {"altitude", "alt", "gpsalt"}), kUnknown)};
  if (std::abs(place.x) <= 360 && std::abs(place.y) <= 90) {
    // A form that was left empty gives an altitude of 0.
    return {place.x, place.y, place.z != 0 && std::abs(place.z) < 1e5 ? place.z : kUnknown};
  }
  for (const Json& member : object) {
    if (depth == 3) break;
    if (const Position inner = PlaceIn(member, depth + 1); IsKnown(inner.x)) return inner;
  }
  return kNowhere;
}

// By the LoRaWAN Regional Parameters. Only US915 has uplinks from 902 to 915 MHz, and only it
// numbers its data rates differently.
void SetDataRate(double rate, Record& record) {
  const bool american = record.frequency_hz >= 902e6 && record.frequency_hz < 915e6;
  if (!IsKnown(record.frequency_hz + rate) || rate < 0 || rate > (american ? 3 : 5)) return;
  record.spreading_factor = (american ? 10 : 12) - static_cast<int>(rate);
  record.bandwidth_hz = 125e3;
}

void SetModulation(const Json& lora, Record& record) {
  const double factor = NumberOr(Field(lora, {"spreadingfactor", "spreadfactor"}), 0);
  if (factor < 7 || factor > 12) return;
  record.spreading_factor = static_cast<int>(factor);
  const double bandwidth = NumberOr(Field(lora, {"bandwidth"}), kUnknown);
  record.bandwidth_hz = bandwidth < 2e3 ? bandwidth * 1e3 : bandwidth;
}

class EventReader {
 public:
  explicit EventReader(Records& records) : records_(records) {}

  // Exports wrap events in lists, and in members such as "result" and "data".
  void Read(const Json& value, int line, int depth = 0) {
    line_ = line;
    if (Field(value, {"uplinkmessage"}).is_object()) return ReadThingsStack(value);
    if (!Field(value, {"rxinfo"}).is_null()) return ReadChirpStack(value);
    if (!value.is_structured() || depth == 4) return;
    for (const Json& member : value) Read(member, line, depth + 1);
  }

  // A device that reports its position is not where it was registered.
  void Finish() {
    std::vector<bool> reports(records_.names[kDevice].ids().size());
    for (const Record& record : records_.rows) {
      if (IsKnown(record.places[kDevice].x)) reports[record.ends[kDevice]] = true;
    }
    for (Record& record : records_.rows) {
      if (!reports[record.ends[kDevice]]) record.places[kDevice] = record.places[kEitherEnd];
      record.places[kEitherEnd] = kNowhere;
      if (IsKnown(record.places[kDevice].x) || IsKnown(record.places[kGateway].x)) {
        records_.geographic = true;
      }
    }
    records_.Warn(unheard_, "an uplink lists no gateway, and is left out");
  }

 private:
  Record Begin(const Json& uplink, const std::string& session) {
    Record record{.line = line_};
    const double counter = NumberOr(Field(uplink, {"fcnt"}), 0);
    if (counter < 0 || counter > 0x1p32) records_.Fail(line_, "the frame counter is out of range");
    record.counter = static_cast<std::int64_t>(counter);
    record.session = sessions_.Add(session);
    return record;
  }

  void ReadChirpStack(const Json& event) {
    // A join has receptions too, and a gateway's frame has no device.
    const Json& info = Field(event, {"deviceinfo"});
    const Json& device = info.is_null() ? event : info;
    const Json& id = Field(device, {"deveui", "devicename"});
    if (Field(event, {"fcnt", "fport", "data"}).is_null() || id.is_null()) return;
    records_.format = info.is_null() ? "ChirpStack 3" : "ChirpStack 4";
    records_.adaptive_rate = records_.adaptive_rate || Field(event, {"adr"}) == true;
    Record record = Begin(event, geo::TextIn(Field(event, {"devaddr"})));
    record.ends[kDevice] =
        records_.names[kDevice].Add(EuiIn(id), geo::TextIn(Field(device, {"devicename"})));
    record.time = TimeIn(Field(event, {"time", "publishedat", "timestamp"}));
    const Json& sent = Field(event, {"txinfo"});
    record.frequency_hz = NumberOr(Field(sent, {"frequency"}), kUnknown);
    SetDataRate(NumberOr(Field(sent, {"dr"}), NumberOr(Field(event, {"dr"}), kUnknown)), record);
    SetModulation(Field(sent, {"loramodulationinfo", "datarate"}), record);
    SetModulation(Field(Field(sent, {"modulation"}), {"lora"}), record);
    const Json& object = Field(event, {"object", "objectjson"});
    record.places[kDevice] = PlaceIn(object.is_string() ? Embedded(object) : object);
    record.places[kEitherEnd] = PlaceIn(Field(device, {"tags"}));
    AddReceptions(Field(event, {"rxinfo"}), record);
  }

  void ReadThingsStack(const Json& event) {
    if (Field(event, {"simulated"}) == true) return;
    records_.format = "The Things Stack";
    const Json& ids = Field(event, {"enddeviceids"});
    const Json& uplink = Field(event, {"uplinkmessage"});
    Record record = Begin(uplink, geo::TextIn(Field(ids, {"devaddr"})));
    record.ends[kDevice] = records_.names[kDevice].Add(
        geo::TextIn(Field(ids, {"deviceid", "deveui"})), geo::TextIn(Field(ids, {"deveui"})));
    record.time = TimeIn(Field(uplink, {"receivedat"}));
    if (!IsKnown(record.time)) record.time = TimeIn(Field(event, {"receivedat"}));
    const Json& settings = Field(uplink, {"settings"});
    record.frequency_hz = NumberOr(Field(settings, {"frequency"}), kUnknown);
    SetModulation(Field(Field(settings, {"datarate"}), {"lora"}), record);
    record.places[kDevice] = PlaceIn(Field(uplink, {"decodedpayload"}));
    record.places[kEitherEnd] = PlaceIn(Field(uplink, {"locations"}));
    AddReceptions(Field(uplink, {"rxmetadata"}), record);
  }

  Json Embedded(const Json& text) const {
    if (!geo::TextIn(text).starts_with('{')) return {};
    try {
      return geo::ParseJson(geo::TextIn(text), records_.file);
    } catch (const InputError&) {
      return {};  // the frame still counts, without a position
    }
  }

  int GatewayOf(const Json& reception) {
    const Json& ids = Field(reception, {"gatewayids"});
    // All gateways of other networks have the id "packetbroker".
    const Json& foreign =
        Field(Field(reception, {"packetbroker"}), {"forwardergatewayid", "forwardergatewayeui"});
    const Json& own = Field(ids.is_null() ? reception : ids, {"gatewayid", "mac", "eui"});
    return records_.names[kGateway].Add(
        EuiIn(foreign.is_null() ? own : foreign),
        geo::TextIn(Field(ids.is_null() ? reception : ids, {"eui", "name"})));
  }

  void AddReceptions(const Json& receptions, Record record) {
    if (!receptions.is_array() || receptions.empty()) return unheard_.Add(line_);
    for (const Json& reception : receptions) {
      if (IsKnown(record.time)) break;
      record.time = TimeIn(Field(reception, {"nstime", "time", "gwtime"}));
    }
    for (const Json& reception : receptions) {
      record.ends[kGateway] = GatewayOf(reception);
      const double rssi_dbm = NumberOr(Field(reception, {"rssi", "channelrssi"}), 0);
      record.rssi_dbm = rssi_dbm == 0 ? kUnknown : rssi_dbm;
      record.snr_db = NumberOr(Field(reception, {"snr", "lorasnr"}), 0);
      record.places[kGateway] = PlaceIn(Field(reception, {"location"}));
      // Published data sets add this where they withhold the device's position.
      const double distance_m = NumberOr(Field(Field(reception, {"distance"}), {"distancelos"}), 0);
      record.distance_m = distance_m > 0 && distance_m < 1e8 ? distance_m : kUnknown;
      records_.Add(record);
    }
  }

  Records& records_;
  Names sessions_;
  Occurrences unheard_;
  int line_ = 0;
};

// The length of the object that `text` starts with, or npos if it is never closed.
std::size_t ObjectLength(std::string_view text) {
  std::size_t depth = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') in_string = !in_string;
    if (in_string) {
      if (text[i] == '\\') ++i;
    } else if (text[i] == '{') {
      ++depth;
    } else if (text[i] == '}' && --depth == 0) {
      return i + 1;
    }
  }
  return std::string_view::npos;
}

}  // namespace

// Whatever stands between the events is passed over: a list's commas, or an MQTT client's topics.
void ReadServerRecords(std::string_view text, Records& records) {
  records.dated = records.one_clock = true;
  records.datums = {geo::Datum::kSea, geo::Datum::kSea, geo::Datum::kSea};
  EventReader reader(records);
  int line = 1;
  const auto pass = [&](std::size_t length) {
    line += static_cast<int>(std::ranges::count(text.substr(0, length), '\n'));
    text.remove_prefix(length);
  };
  while (text.find('{') != std::string_view::npos) {
    pass(text.find('{'));
    const std::size_t length = ObjectLength(text);
    if (length == std::string_view::npos && !records.rows.empty() &&
        geo::Trimmed(text).find('\n') == std::string_view::npos) {
      records.Warn(line, "the last event is cut short, and is left out");
      break;
    }
    Json event;
    try {
      event = geo::ParseJson(text.substr(0, length), "event");
    } catch (const InputError& error) {
      const std::string cause = error.what();
      records.Fail(line, "the event that starts here cannot be read; mend or remove it: " +
                             cause.substr(cause.find(": ") + 2));
    }
    reader.Read(event, line);
    pass(length);
  }
  reader.Finish();
  if (!records.rows.empty()) return;
  records.Fail(0,
               "there is no uplink with its gateways' readings; export the events of ChirpStack "
               "with rxInfo, or those of The Things Stack with uplink_message.rx_metadata");
}

}  // namespace skyglean::packets
