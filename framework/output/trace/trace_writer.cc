#include "output/trace/trace_writer.h"

#include <array>
#include <cmath>
#include <ostream>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "output/tables/escape.h"
#include "output/tables/numbers.h"

namespace skyglean {

enum class TraceWriter::Field {
  kTime,
  kEvent,
  kCluster,
  kDevice,
  kUav,
  kSlot,
  kFrame,
  kEnd,
  kBand,
  kSpreadingFactor,
  kContent,
  kMessage,
  kTransmit,
  kReceived,
  kFate,
  kDestroyedBy,
  kMessages,
  kGenerated,
  kX,
  kY,
  kZ,
  kUsed,
  kBytes,
  kDeviceId,
  kSnr,
};

namespace {

// In the order of Field.
constexpr std::array kTraceFields = {
    "time_s",       "event",    "cluster",      "device",       "uav",
    "slot",         "frame",    "end_s",        "band",         "spreading_factor",
    "content",      "message",  "transmit_dbm", "received_dbm", "fate",
    "destroyed_by", "messages", "generated_s",  "x_m",          "y_m",
    "z_m",          "used_j",   "buffer_bytes", "device_id",    "snr_db"};
constexpr std::array<const char*, kFateCount> kFateNames = {
    "out_of_range", "too_weak", "no_demodulator", "collided", "received"};
constexpr std::array kContentNames = {"plain", "random_combination", "combination"};

}  // namespace

TraceWriter::TraceWriter(const Experiment& experiment, TraceFormat format, std::ostream& out)
    : experiment_(experiment), format_(format), out_(out), cells_(kTraceFields.size()) {
  if (format_ == TraceFormat::kCsv) out_ << absl::StrJoin(kTraceFields, ",") << '\n';
}

void TraceWriter::Write(const TraceEvent& event) {
  for (std::string& cell : cells_) cell.clear();
  SetText(Field::kEvent, kTraceEventNames[event.index()]);
  std::visit([this](const auto& kind) { Describe(kind); }, event);
  if (format_ == TraceFormat::kCsv) {
    out_ << absl::StrJoin(cells_, ",") << '\n';
    return;
  }
  std::string line;
  for (std::size_t field = 0; field < cells_.size(); ++field) {
    if (cells_[field].empty()) continue;
    absl::StrAppend(&line, line.empty() ? "{\"" : ",\"", kTraceFields[field], "\":", cells_[field]);
  }
  out_ << line << "}\n";
}

void TraceWriter::Describe(const WakeEvent& event) {
  SetNumber(Field::kTime, ToSeconds(event.time));
  SetDevice(event.cluster, event.device);
  SetUav(event.uav);
  SetCount(Field::kSlot, event.slot);
  SetCount(Field::kMessages, event.messages);
  SetPosition(event.position);
}

void TraceWriter::Describe(const FrameEvent& event) {
  SetNumber(Field::kTime, ToSeconds(event.start));
  SetDevice(event.cluster, event.device);
  SetUav(event.uav);
  SetCount(Field::kSlot, event.slot);
  SetCount(Field::kFrame, event.id);
  SetNumber(Field::kEnd, ToSeconds(event.end));
  SetCount(Field::kBand, event.band);
  SetCount(Field::kSpreadingFactor, event.spreading_factor);
  SetText(Field::kContent, kContentNames[static_cast<int>(event.content)]);
  SetCount(Field::kMessage, event.message);
  // The way through milliwatts would show the policy's 5 dBm as 4.999999999999999.
  SetNumber(Field::kTransmit, std::round(event.transmit_dbm * 1e9) / 1e9);
  SetNumber(Field::kReceived, event.received_dbm);
  SetText(Field::kFate, kFateNames[static_cast<int>(event.fate)]);
  SetCount(Field::kDestroyedBy, event.destroyed_by);
  SetNumber(Field::kSnr, event.snr_db);
}

void TraceWriter::Describe(const DownlinkEvent& event) {
  Describe(event.frame);
  cells_[static_cast<int>(Field::kContent)].clear();
}

void TraceWriter::Describe(const DecodeEvent& event) {
  SetNumber(Field::kTime, ToSeconds(event.time));
  SetDevice(event.cluster, event.device);
  SetUav(event.uav);
  SetCount(Field::kMessage, event.message);
  SetNumber(Field::kGenerated, ToSeconds(event.generated));
}

void TraceWriter::Describe(const LegEvent& event) {
  SetNumber(Field::kTime, ToSeconds(event.start));
  SetUav(event.uav);
  SetNumber(Field::kEnd, ToSeconds(event.end));
  SetPosition(event.to);
  SetNumber(Field::kUsed, event.used_after_j);
}

void TraceWriter::Describe(const BufferEvent& event) {
  SetNumber(Field::kTime, ToSeconds(event.time));
  SetUav(event.uav);
  SetCount(Field::kBytes, event.bytes);
}

void TraceWriter::SetText(Field field, std::string_view text) {
  cells_[static_cast<int>(field)] =
      format_ == TraceFormat::kCsv ? CsvField(text) : JsonString(text);
}

void TraceWriter::SetNumber(Field field, double value) {
  if (std::isfinite(value)) cells_[static_cast<int>(field)] = ExactNumber(value);
}

void TraceWriter::SetCount(Field field, std::int64_t value) {
  if (value >= 0) cells_[static_cast<int>(field)] = absl::StrCat(value);
}

void TraceWriter::SetUav(int uav) {
  if (uav >= 0) SetText(Field::kUav, experiment_.GatewayName(uav));
}

void TraceWriter::SetDevice(int cluster, int device) {
  SetText(Field::kCluster, experiment_.clusters[cluster].site.name);
  SetCount(Field::kDevice, device);
  SetText(Field::kDeviceId, experiment_.clusters[cluster].DeviceId(device));
}

void TraceWriter::SetPosition(const Position& position) {
  SetNumber(Field::kX, position.x);
  SetNumber(Field::kY, position.y);
  SetNumber(Field::kZ, position.z);
}

}  // namespace skyglean
