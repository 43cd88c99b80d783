// What the simgrid plugin and the skyglean-simgrid program say to each other. Both come from one
// build, so values travel as their bytes.
//
// The plugin sends a Setup, and gets an empty message once the platform is loaded and checked. From
// then on, each list of Commands gets one Reply. If anything fails, the program writes the cause to
// its standard error and exits.
#ifndef SKYGLEAN_PLUGINS_BACKHAUL_PROTOCOL_H_
#define SKYGLEAN_PLUGINS_BACKHAUL_PROTOCOL_H_

#include <sys/socket.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "skyglean/backhaul.h"
#include "skyglean/units.h"

namespace skyglean::protocol {

// The program's descriptors. Each direction has a socket of its own, because on a shared one Linux
// wakes a side that waits for an answer as soon as its question is read. The program ends as soon
// as the other end of the lifeline is closed.
inline constexpr int kQuestions = 3;
inline constexpr int kAnswers = 4;
inline constexpr int kLifeline = 5;

struct Processing {
  enum class Place : std::int64_t { kNowhere, kUav, kEdge };

  Place place = Place::kNowhere;
  double flops_per_byte = 0;
  double output = 1;  // bytes out for each byte in
};

struct Setup {
  std::string platform_name;  // for messages, and to find the files that it refers to
  std::string platform_xml;
  std::vector<std::string> uav_hosts;
  std::string edge_host;
  std::string sink_host;
  Processing processing;
  bool own_links = false;           // each UAV's rate is set on the first link of its route
  bool bandwidth_profiles = false;  // some link has one

  template <typename Archive>
  void Transcribe(Archive& archive) {
    archive(platform_name, platform_xml, uav_hosts, edge_host, sink_host, processing, own_links,
            bandwidth_profiles);
  }
};

// The clock first moves to `time`.
struct Command {
  enum class Kind : std::int32_t { kAdvance, kSend, kSetRate, kFinish };

  Kind kind = Kind::kAdvance;
  std::int32_t uav = 0;
  Time time = 0;
  std::int64_t transfer = 0;
  double amount = 0;  // bytes to send; or bit/s, where 0 is an outage
};

struct Notice {
  enum class Kind : std::int64_t { kUploaded, kDelivered };

  Kind kind = Kind::kUploaded;
  std::int64_t transfer = 0;
};

struct Reply {
  Time next_event = kNever;
  std::vector<Notice> notices;
  BackhaulEnergy energy;  // after kFinish

  template <typename Archive>
  void Transcribe(Archive& archive) {
    archive(next_event, notices, energy);
  }
};

class Writer {
 public:
  template <typename... Values>
  void operator()(Values&... values) {
    (Put(values), ...);
  }

  std::string bytes;

 private:
  template <typename Value>
  void Put(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else if constexpr (requires { value.Transcribe(*this); }) {
      value.Transcribe(*this);
    } else {
      std::size_t size = value.size();
      Put(size);
      for (auto& element : value) Put(element);
    }
  }
};

class Reader {
 public:
  explicit Reader(std::string_view bytes) : rest_(bytes) {}

  template <typename... Values>
  void operator()(Values&... values) {
    (Get(values), ...);
  }

 private:
  template <typename Value>
  void Get(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      Require(sizeof value);
      std::memcpy(&value, rest_.data(), sizeof value);
      rest_.remove_prefix(sizeof value);
    } else if constexpr (requires { value.Transcribe(*this); }) {
      value.Transcribe(*this);
    } else {
      std::size_t size = 0;
      Get(size);
      Require(size);
      value.resize(size);
      for (auto& element : value) Get(element);
    }
  }

  void Require(std::size_t size) const {
    if (size > rest_.size()) throw std::runtime_error("skyglean-simgrid is from another build");
  }

  std::string_view rest_;
};

template <typename Message>
std::string Encode(Message message) {
  Writer writer;
  writer(message);
  return std::move(writer.bytes);
}

template <typename Message>
Message Decode(std::string_view bytes) {
  Message message;
  Reader{bytes}(message);
  return message;
}

enum class Outcome { kDone, kClosed, kTimedOut };

inline Outcome Failure(ssize_t result) {
  return result < 0 && errno == EAGAIN ? Outcome::kTimedOut : Outcome::kClosed;
}

inline Outcome Transmit(int socket, std::string_view message) {
  const std::string frame = Encode(message.size()).append(message);
  for (std::size_t sent = 0; sent < frame.size();) {
    const ssize_t result = send(socket, frame.data() + sent, frame.size() - sent, MSG_NOSIGNAL);
    if (result < 0 && errno == EINTR) continue;
    if (result <= 0) return Failure(result);
    sent += result;
  }
  return Outcome::kDone;
}

// The two sides take turns, so a read never runs into a following message.
inline Outcome Receive(int socket, std::string& message) {
  constexpr std::size_t kHeader = sizeof(std::size_t);
  message.clear();
  std::array<char, 4096> chunk;
  while (message.size() < kHeader || message.size() - kHeader < Decode<std::size_t>(message)) {
    const ssize_t result = recv(socket, chunk.data(), chunk.size(), 0);
    if (result < 0 && errno == EINTR) continue;
    if (result <= 0) return Failure(result);
    message.append(chunk.data(), result);
  }
  message.erase(0, kHeader);
  return Outcome::kDone;
}

}  // namespace skyglean::protocol

#endif  // SKYGLEAN_PLUGINS_BACKHAUL_PROTOCOL_H_
