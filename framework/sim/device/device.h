#ifndef SKYGLEAN_SIM_DEVICE_DEVICE_H_
#define SKYGLEAN_SIM_DEVICE_DEVICE_H_

#include <any>
#include <cstdint>

#include "sim/device/message_queue.h"
#include "skyglean/cluster.h"

namespace skyglean {

class DeviceReceiver;
struct ClusterCounts;
struct Visit;

// A sensor, from the start of a replication to its end.
struct alignas(64) Device {
  // The path gain to a UAV that hovers, and the leg of the flight for which it holds.
  double gain = 0;
  std::int64_t gain_leg = -1;

  Position position;
  int cluster = 0;
  int number = 0;  // within the cluster
  int index = 0;   // among all devices
  int buffer_messages = 0;
  const Traffic* traffic_model = nullptr;
  ClusterCounts* counts = nullptr;  // its cluster's

  // What is left of its budget in the visit in which it last woke.
  int frames_left = 0;
  bool in_contact = false;  // in an unslotted one
  std::int64_t visit_id = -1;
  Visit* visit = nullptr;  // the latest window of that visit; stale once its id differs
  Time engaged_until = 0;  // it is awake for that visit, and answers no other, before this
  Time radio_free = 0;     // when it may send its next unslotted frame

  Random always_on;  // from which its contacts draw, if it needs no call
  Random traffic;
  Batch next_batch;
  MessageQueue buffer;
  std::int64_t generated = 0;
  std::int64_t delivered = 0;
  Time freshest = -1;  // when the newest of its delivered messages was generated

  double sending_c = 0;
  double listening_c = 0;
  Time empty_at = kNever;  // when its battery runs out, if the radio draws no more

  DeviceReceiver* receiver = nullptr;  // while it listens
  std::any memory;                     // its policy's
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_DEVICE_H_
