// A user's log of LoRa frames, as a list of all the frames that were sent, heard or not.
#ifndef SKYGLEAN_INPUT_PACKETS_PACKET_LOG_H_
#define SKYGLEAN_INPUT_PACKETS_PACKET_LOG_H_

#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "input/points/file_options.h"

namespace skyglean::packets {

// For a number that the log does not give.
inline constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();

// What the user says of the devices, or of the gateways.
struct EndOptions {
  std::vector<std::string> only;    // ids or names; empty for all
  std::vector<std::string> places;  // each "[ID=]LAT,LON[,ALT]", or "[ID=]X,Y[,Z]" in metres
  std::string track;                // a file
};

// Messages name these by the flags of `skyglean calibrate`.
struct LogOptions {
  std::map<std::string, std::string> columns;  // headings, or "none", by what they hold
  std::optional<geo::DateOrder> date_order;
  EndOptions device;
  EndOptions gateway;
  std::string sites;                     // a file of the places of devices and gateways, by id
  std::optional<double> clock_offset_s;  // what the log's clock shows less what the track's does
  bool find_clock_offset = false;
};

// One frame at one gateway.
struct Frame {
  int device = 0;  // an index into PacketLog::devices
  int gateway = 0;
  double distance_m = 0;  // in a straight line
  double elevation_deg = kUnknown;
  bool received = false;
  double power_dbm = kUnknown;  // of the signal alone; known if it was received
  double snr_db = kUnknown;
  int spreading_factor = 0;  // 0 if unknown
  double bandwidth_hz = kUnknown;
  double transmit_dbm = kUnknown;
};

enum class Losses { kUnseen, kListed, kFromCounters };

struct PacketLog {
  std::string file;
  std::string format;                 // such as "ChirpStack 4"
  std::vector<std::string> devices;   // one empty name if the log has none
  std::vector<std::string> gateways;  // the same
  std::vector<Frame> frames;          // link by link, and in the order of sending
  Losses losses = Losses::kUnseen;
  int guessed_places = 0;  // lost frames of a moving link, far from any frame with a position
  bool adaptive_rate = false;
  double frequency_hz = kUnknown;  // the median
};

// Both give notices of what they infer or leave out, and throw InputError.
PacketLog ReadPacketLog(const std::string& path, const LogOptions& options = {});
PacketLog ParsePacketLog(std::string bytes, const std::string& file,
                         const LogOptions& options = {});

// RSSI counts the noise too. Without an SNR, it is returned as it is.
double SignalPowerDbm(double rssi_dbm, double snr_db);

}  // namespace skyglean::packets

#endif  // SKYGLEAN_INPUT_PACKETS_PACKET_LOG_H_
