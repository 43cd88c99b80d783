#include "input/packets/packet_log.h"

#include <algorithm>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/encoding.h"
#include "input/packets/counters.h"
#include "input/packets/link_places.h"
#include "input/packets/records.h"
#include "input/text/cells.h"
#include "input/text/json_input.h"
#include "input/tracks/track_repair.h"
#include "skyglean/error.h"
#include "skyglean/text_file.h"

namespace skyglean::packets {
namespace {

constexpr std::size_t kMaxLogBytes = std::size_t{512} << 20;

void ReadRecords(std::string bytes, const LogOptions& options, Records& records) {
  if (bytes.starts_with("\x1F\x8B") || bytes.starts_with("PK\x03\x04")) {
    records.Fail(0, "this is an archive or a workbook; unpack it, or save it as CSV");
  }
  const std::string text = DecodeText(std::exchange(bytes, {}), records.file);
  if (geo::Trimmed(text).empty()) records.Fail(0, "the file is empty");
  // In a table, the quotes of any JSON in a cell would be doubled.
  const std::string_view start = std::string_view(text).substr(0, 1 << 16);
  const bool events = geo::LooksLikeJson(text, records.file) ||
                      start.find("\"rxInfo\":") != std::string_view::npos ||
                      start.find("\"uplink_message\":") != std::string_view::npos;
  if (events && start.find("{\"\"") == std::string_view::npos) {
    if (!options.columns.empty()) records.Fail(0, "--column is for tables, and this is JSON");
    return ReadServerRecords(text, records);
  }
  ReadTableRecords(text, options, records);
  if (records.rows.empty()) records.Fail(0, "the table has no rows");
}

// A signed byte turns -132 into 124.
void SettleReadings(Records& records) {
  constexpr double kStrongestDbm = 30;
  const bool any_negative =
      std::ranges::any_of(records.rows, [](const Record& row) { return row.rssi_dbm < 0; });
  Occurrences wrapped;
  Occurrences impossible;
  for (Record& row : records.rows) {
    if (row.rssi_dbm > kStrongestDbm && !any_negative) {
      records.Fail(row.line, "no RSSI is negative; give them in dBm, such as -110");
    }
    if (row.rssi_dbm >= 96 && row.rssi_dbm <= 127) {
      row.rssi_dbm -= 256;
      wrapped.Add(row.line);
    }
    if (row.rssi_dbm > kStrongestDbm || row.rssi_dbm < -200 || std::abs(row.snr_db) > 150) {
      row.rssi_dbm = row.snr_db = kUnknown;
      impossible.Add(row.line);
    }
    if (row.bandwidth_hz < 7e3 || row.bandwidth_hz > 2e6) row.bandwidth_hz = kUnknown;
  }
  records.Warn(wrapped, "a positive RSSI has wrapped as a signed byte, and is read as 256 less");
  records.Warn(impossible, "an RSSI or an SNR is impossible, and is not used");
}

void KeepOnly(End end, const std::vector<std::string>& names, Records& records) {
  if (names.empty()) return;
  std::set<int> kept;
  for (const std::string& name : names) {
    kept.insert(records.Named(end, name, end == kDevice ? "--device" : "--gateway"));
  }
  std::erase_if(records.rows, [&](const Record& row) { return !kept.contains(row.ends[end]); });
  if (records.rows.empty()) records.Fail(0, "that gateway heard nothing of that device");
}

void AddFrames(const Records& records, PacketLog& log) {
  Occurrences unplaced;
  Occurrences unread;
  std::vector<double> frequencies;
  for (const Record& row : records.rows) {
    if (!IsKnown(row.distance_m)) {
      unplaced.Add(row.line);
      continue;
    }
    if (row.received && !IsKnown(row.rssi_dbm)) {
      unread.Add(row.line);
      continue;
    }
    if (row.frequency_hz >= 1e8 && row.frequency_hz <= 6e9) frequencies.push_back(row.frequency_hz);
    log.frames.push_back({.device = row.ends[kDevice],
                          .gateway = row.ends[kGateway],
                          .distance_m = row.distance_m,
                          .elevation_deg = row.elevation_deg,
                          .received = row.received,
                          .power_dbm = SignalPowerDbm(row.rssi_dbm, row.snr_db),
                          .snr_db = row.snr_db,
                          .spreading_factor = row.spreading_factor,
                          .bandwidth_hz = row.bandwidth_hz,
                          .transmit_dbm = row.transmit_dbm});
  }
  if (!frequencies.empty()) log.frequency_hz = geo::MedianOf(std::move(frequencies));
  records.Warn(unplaced, "a frame without a position for both ends is left out");
  records.Warn(unread, "a frame that arrived without an RSSI is left out");
}

}  // namespace

double SignalPowerDbm(double rssi_dbm, double snr_db) {
  return IsKnown(snr_db) ? rssi_dbm + snr_db - ToDecibels(1 + FromDecibels(snr_db)) : rssi_dbm;
}

PacketLog ParsePacketLog(std::string bytes, const std::string& file, const LogOptions& options) {
  if ((options.clock_offset_s || options.find_clock_offset) && options.device.track.empty() &&
      options.gateway.track.empty()) {
    throw InputError("--clock-offset needs --device-track or --gateway-track");
  }
  Records records{.file = file};
  ReadRecords(std::move(bytes), options, records);
  SettleReadings(records);
  KeepOnly(kDevice, options.device.only, records);
  AssignPlaces(options, records);
  PacketLog log{.file = file,
                .format = records.format,
                .devices = records.names[kDevice].ids(),
                .gateways = records.names[kGateway].ids(),
                .losses = AddLostFrames(records),
                .adaptive_rate = records.adaptive_rate};
  // Only now, since the other gateways' rows tell which frames were sent.
  KeepOnly(kGateway, options.gateway.only, records);
  log.guessed_places = MeasureLinks(options, records);
  AddFrames(records, log);
  return log;
}

PacketLog ReadPacketLog(const std::string& path, const LogOptions& options) {
  return ParsePacketLog(ReadFileBytes(path, kMaxLogBytes), path, options);
}

}  // namespace skyglean::packets
