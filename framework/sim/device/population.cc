#include "sim/device/population.h"

#include <algorithm>
#include <stdexcept>

#include "sim/model/streams.h"
#include "sim/terrain/raster_terrain.h"

namespace skyglean {
namespace {

constexpr std::int64_t kMaxBufferedMessages = 30'000'000;

Batch NextBatch(const Traffic& traffic, const Batch& previous, Random& random) {
  const Batch next = traffic.Next(previous, random);
  if (next.time < previous.time || previous.messages < 0) {
    throw std::runtime_error("the traffic model gave a negative batch, or went back in time");
  }
  return next;
}

}  // namespace

Population::Population(const Experiment& experiment)
    : experiment_(experiment),
      keeps_messages_(experiment.policy->traits().keeps_messages),
      most_remembered_(keeps_messages_ ? std::clamp(experiment.policy->traits().remembered_messages,
                                                    0, kMaxMessages - 1)
                                       : 0),
      first_{0},
      counts_(experiment.clusters.size()) {
  for (const ClusterSpec& cluster : experiment.clusters) {
    first_.push_back(first_.back() + cluster.site.devices);
  }
  devices_.resize(first_.back());
  for (int cluster = 0; cluster < std::ssize(counts_); ++cluster) {
    for (int index = first_[cluster]; index < first_[cluster + 1]; ++index) {
      devices_[index].cluster = cluster;
      devices_[index].number = index - first_[cluster];
      devices_[index].index = index;
      devices_[index].buffer_messages = experiment.clusters[cluster].buffer_messages;
      devices_[index].traffic_model = experiment.clusters[cluster].traffic.get();
      devices_[index].counts = &counts_[cluster];
    }
  }
}

void Population::Begin(Random replication) {
  buffered_ = 0;
  traffic_ = StreamFor(replication, Purpose::kTraffic);
  for (int cluster = 0; cluster < std::ssize(counts_); ++cluster) {
    const ClusterSpec& spec = experiment_.clusters[cluster];
    const std::span<Device> members = devices(cluster);
    counts_[cluster] = {.devices = static_cast<double>(members.size())};
    offsets_.resize(members.size());
    spec.placement->Place(StreamFor(replication, Purpose::kPlacement).Derive(cluster), offsets_);
    const Random traffic = traffic_.Derive(cluster);
    const Position center = spec.site.center;
    for (Device& device : members) {
      const Position& offset = offsets_[device.number];
      device.gain_leg = device.visit_id = -1;
      device.position = {center.x + offset.x, center.y + offset.y, center.z + offset.z};
      device.frames_left = spec.frame_budget;
      device.engaged_until = device.radio_free = 0;
      device.in_contact = false;
      device.traffic = traffic.Derive(device.number);
      device.next_batch = spec.traffic->First(device.traffic);
      device.buffer.Clear();
      device.generated = device.delivered = 0;
      device.freshest = -1;
      device.sending_c = device.listening_c = 0;
      device.receiver = nullptr;
      device.memory.reset();
    }
    if (const RasterTerrain* terrain = experiment_.channel.terrain.get()) {
      for (Device& device : members) device.position = terrain->AntennaOf(device.position);
    }
  }
}

inline void Population::Advance(Device& device) {
  const Batch batch = device.next_batch;
  device.generated += batch.messages;
  if (ClusterCounts& counts = *device.counts; batch.time > counts.collectable_until) {
    counts.generated_later += batch.messages;
  }
  device.next_batch = NextBatch(*device.traffic_model, batch, device.traffic);
}

void Population::Generate(Device& device, Time time) {
  const auto capacity = static_cast<std::size_t>(device.buffer_messages);
  const bool unlimited = device.buffer_messages == kUnlimited;
  while (device.next_batch.time <= time) {
    if (unlimited && device.buffer.size() > kMaxMessages) return;
    const Batch batch = device.next_batch;
    buffered_ += batch.messages;
    if (buffered_ > kMaxBufferedMessages) {
      throw std::runtime_error(
          "more than 30 million messages wait in the devices; give the clusters a smaller "
          "`buffer`");
    }
    device.buffer.PushBack(batch.time, device.generated, batch.messages);
    Advance(device);
    if (!unlimited && device.buffer.size() / 2 > capacity) Trim(device);
  }
  if (!unlimited && device.buffer.size() > capacity) Trim(device);
}

[[gnu::noinline]] Population::Outlook Population::LookAhead(const Device& device, Time time) {
  const Traffic& traffic = *device.traffic_model;
  auto messages = static_cast<std::int64_t>(device.buffer.size());
  Random random = device.traffic;
  Batch batch = device.next_batch;
  for (; batch.time <= time; batch = NextBatch(traffic, batch, random)) messages += batch.messages;
  return {messages, batch.time};
}

// A backlog goes on as soon as the radio is free, unless the policy chose to leave it.
Time Population::NextUnslottedTry(Device& device, std::size_t backlog, Time now) const {
  Time next = now;
  if (!HasNews(device)) {
    next = std::max(now, device.next_batch.time);
  } else if (device.buffer.size() >= backlog && device.radio_free <= now) {
    next = LookAhead(device, now).next;
  }
  return std::max(next, device.radio_free);
}

void Population::Take(Device& device, int limit, std::vector<Message>& messages) {
  device.buffer.Take(limit, messages);
  buffered_ -= std::ssize(messages);
}

[[gnu::noinline, gnu::flatten]] void Population::Return(Device& device,
                                                        std::span<const Message> messages) {
  returning_.clear();
  for (const Message& message : messages) {
    if (keeps_messages_ ? !message.released : !message.sent) {
      returning_.push_back(message);
    } else if (!message.sent) {
      ++device.counts->dropped;
    }
  }
  device.buffer.PushFront(returning_);
  buffered_ += std::ssize(returning_);
  Trim(device);
}

[[gnu::noinline]] int Population::CountRemembered(Device& device) const {
  const std::span<const Message> all = device.buffer.messages();
  const auto oldest = all.first(std::min<std::size_t>(all.size(), most_remembered_));
  return static_cast<int>(std::ranges::find(oldest, false, &Message::sent) - oldest.begin());
}

// A message that has been sent is not dropped, but delivered or lost.
[[gnu::noinline]] void Population::Trim(Device& device) {
  const ClusterSpec& spec = experiment_.clusters[device.cluster];
  if (const int remembered = Remembered(device); remembered > 0) {
    const std::ptrdiff_t forgotten =
        std::clamp<std::ptrdiff_t>(std::ssize(device.buffer) - spec.buffer_messages, 0, remembered);
    buffered_ -= forgotten;
    device.buffer.PopFront(forgotten);
  }
  const std::span<const Message> all = device.buffer.messages();
  const std::ptrdiff_t excess = std::ssize(all) - spec.buffer_messages;
  if (excess <= 0) return;
  const bool oldest = spec.overflow == Overflow::kDropOldest;
  device.counts->dropped += static_cast<double>(
      std::ranges::count(oldest ? all.first(excess) : all.last(excess), false, &Message::sent));
  buffered_ -= excess;
  if (oldest) {
    device.buffer.PopFront(excess);
  } else {
    device.buffer.PopBack(excess);
  }
}

void Population::Finish(Time end) {
  end = std::max<Time>(end, 1);
  for (int cluster = 0; cluster < std::ssize(counts_); ++cluster) {
    const ClusterSpec& spec = experiment_.clusters[cluster];
    ClusterCounts& counts = counts_[cluster];
    std::int64_t generated = 0;
    std::int64_t delivered = 0;
    std::int64_t unsent = 0;
    std::int64_t waiting = 0;
    for (Device& device : devices(cluster)) {
      if (keeps_messages_) CountKept(device, end);
      // The last messages are only counted, since nothing will ever ask for them.
      const std::int64_t before = device.generated;
      while (device.next_batch.time < end) Advance(device);
      const auto backlog =
          static_cast<std::int64_t>(device.buffer.size()) + device.generated - before;
      generated += device.generated;
      delivered += device.delivered;
      unsent += backlog;
      waiting += std::min<std::int64_t>(backlog, spec.buffer_messages);
    }
    counts.generated = static_cast<double>(generated);
    counts.delivered = static_cast<double>(delivered);
    counts.delivered_bits = 8.0 * spec.traffic->payload_bytes() * counts.delivered;
    counts.lost += static_cast<double>(counts.sent - delivered);
    counts.waiting += static_cast<double>(waiting);
    counts.dropped += static_cast<double>(unsent - waiting);
  }
}

// Of the sent messages that a device still holds, some are delivered, and the others are not lost.
void Population::CountKept(Device& device, Time end) {
  Generate(device, end - 1);
  ClusterCounts& counts = *device.counts;
  for (const Message& message : device.buffer.messages()) {
    if (message.sent) --(message.delivered ? counts.waiting : counts.lost);
  }
}

}  // namespace skyglean
