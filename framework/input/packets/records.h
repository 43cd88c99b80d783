// What the readers of each format hand over: receptions as the file has them.
#ifndef SKYGLEAN_INPUT_PACKETS_RECORDS_H_
#define SKYGLEAN_INPUT_PACKETS_RECORDS_H_

#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "input/packets/packet_log.h"
#include "skyglean/units.h"

namespace skyglean::packets {

inline constexpr std::size_t kMaxFrames = 2'000'000;
inline constexpr Position kNowhere = {kUnknown, kUnknown, kUnknown};

inline bool IsKnown(double value) { return !std::isnan(value); }

// The ends of a link. A table may also have a position without saying whose it is.
enum End { kDevice, kGateway, kEitherEnd };
inline constexpr std::array<const char*, 2> kEndWords = {"device", "gateway"};

struct Record {
  int line = 0;
  std::array<int, 2> ends = {};  // indices into Records::names
  int session = 0;               // it changes when the device joins again
  std::optional<std::int64_t> counter;
  double time = kUnknown;
  bool received = true;
  double rssi_dbm = kUnknown;
  double snr_db = kUnknown;
  int spreading_factor = 0;
  double bandwidth_hz = kUnknown;
  double frequency_hz = kUnknown;
  double transmit_dbm = kUnknown;
  double distance_m = kUnknown;
  double ground_distance_m = kUnknown;
  double elevation_deg = kUnknown;
  // By End. Until they are projected, x may be a longitude and y a latitude.
  std::array<Position, 3> places = {kNowhere, kNowhere, kNowhere};
};

// Numbers the devices, or the gateways, as they come.
class Names {
 public:
  // `alias` is a second way for the user to name it.
  int Add(const std::string& id, const std::string& alias = "");
  // Ignores case, and the separators in an EUI.
  std::optional<int> Find(std::string_view name) const;
  const std::vector<std::string>& ids() const { return ids_; }

 private:
  std::vector<std::string> ids_;
  std::map<std::string, int> by_id_;
  std::map<std::string, int> by_spelling_;
};

// Counts the places that deserve one remark, which then names the first.
struct Occurrences {
  void Add(int line) { first_line = count++ == 0 ? line : first_line; }
  int count = 0;
  int first_line = 0;
};

struct Records {
  // Both throw past the limit on frames.
  void Add(const Record& record);
  void CheckRoom(std::size_t count, int line) const;
  [[noreturn]] void Fail(int line, const std::string& cause) const;
  void Warn(int line, const std::string& text) const;
  // Gives "text: count" as a notice, unless there were none.
  void Warn(const Occurrences& occurrences, const std::string& text) const;
  // Whether any row has this coordinate of that end.
  bool AnyPlace(End end, double Position::*axis = &Position::x) const;
  // The index of what the user named with this flag. Throws if the log does not have it.
  int Named(End end, const std::string& name, const std::string& flag) const;

  std::string file;
  std::string format;
  std::vector<Record> rows;
  std::array<Names, 2> names;
  std::optional<bool> geographic;  // unset if there are no positions
  std::array<geo::Datum, 3> datums = {};
  bool dated = false;        // the times count from 1970
  bool lists_fates = false;  // a column says whether each frame arrived
  bool one_clock = false;    // all gateways' rows come from one server
  bool adaptive_rate = false;
};

// Both take UTF-8, and throw InputError.
void ReadTableRecords(std::string_view text, const LogOptions& options, Records& records);
void ReadServerRecords(std::string_view text, Records& records);

// The seconds in a unit of time, going by the size of a time that counts from 1970; 1 for others.
double UnitOfUnixTime(double time);
inline bool IsUnixTime(double seconds) { return seconds > 0.9e9 && seconds < 4.2e9; }

// Calls `visit` with each longest stretch of rows that have the same key.
template <typename Row, typename Key, typename Visit>
void ForEachRun(std::span<Row> rows, const Key& key, const Visit& visit) {
  for (std::size_t begin = 0, end = 0; begin < rows.size(); begin = end) {
    for (end = begin + 1; end < rows.size() && key(rows[end]) == key(rows[begin]);) ++end;
    visit(rows.subspan(begin, end - begin));
  }
}

}  // namespace skyglean::packets

#endif  // SKYGLEAN_INPUT_PACKETS_RECORDS_H_
