#include "world/collector.h"

#include <algorithm>
#include <utility>

namespace skyglean {

Collector::Collector(const Experiment& experiment, Population& population, Forwarder& forwarder,
                     std::span<UavCounts> uav_counts)
    : population_(population),
      forwarder_(forwarder),
      uav_counts_(uav_counts),
      partial_recovery_(experiment.policy->traits().partial_recovery) {}

void Collector::Begin(Tracer* tracer) {
  tracer_ = tracer;
  exchanges_.Reclaim();
  decoders_.Reclaim();
}

Exchange& Collector::Open(Device& device, int limit) {
  Exchange& exchange = exchanges_.Take();
  exchange.device = &device;
  population_.Take(device, limit, exchange.messages);
  exchange.carried = exchange.delivered = exchange.frames_unjudged = 0;
  exchange.sealed = false;
  exchange.first_catch = -1;
  exchange.coefficients.clear();
  exchange.slots_taken.clear();
  exchange.receivers.clear();
  exchange.state.reset();
  return exchange;
}

void Collector::Seal(Exchange& exchange) {
  exchange.sealed = true;
  if (exchange.carried < std::ssize(exchange.messages)) {
    population_.Return(*exchange.device, exchange.messages);
  }
  if (exchange.frames_unjudged == 0) Close(exchange);
}

void Collector::Close(Exchange& exchange) {
  population_.counts(exchange.device->cluster).lost += exchange.carried - exchange.delivered;
  for (const Exchange::Receiver& receiver : exchange.receivers) decoders_.Give(*receiver.decoder);
  exchanges_.Give(exchange);
}

// One device at a time, so that a single decoder stays in the cache and serves them all.
void Collector::Collect(const Medium& medium) {
  const std::span<const Frame> frames = medium.frames();
  const std::span<const Catch> catches = medium.catches();
  int* next = Scratch(next_catch_, catches.size());
  for (int i = static_cast<int>(catches.size()) - 1; i >= 0; --i) {
    next[i] = std::exchange(frames[catches[i].frame].exchange->first_catch, i);
  }
  for (std::size_t i = 0; i < frames.size();) {
    if (!medium.NewlyJudged(frames[i])) {
      ++i;
      continue;
    }
    Exchange& exchange = *frames[i].exchange;
    auto& fates = population_.counts(exchange.device->cluster).fates;
    const std::size_t first = i;
    do {
      ++fates[static_cast<int>(frames[i++].fate)];
    } while (i < frames.size() && frames[i].exchange == &exchange && medium.NewlyJudged(frames[i]));
    exchange.frames_unjudged -= static_cast<int>(i - first);
    Decode(exchange, medium);
    if (exchange.sealed && exchange.frames_unjudged == 0) Close(exchange);
  }
}

void Collector::Decode(Exchange& exchange, const Medium& medium) {
  const std::size_t messages = exchange.messages.size();
  for (int i = std::exchange(exchange.first_catch, -1);
       i >= 0 && exchange.delivered < exchange.contact.messages; i = next_catch_[i]) {
    const Catch& caught = medium.catches()[i];
    const Frame& frame = medium.frames()[caught.frame];
    Decoder& decoder = DecoderOf(exchange, caught.uav);
    std::span<const int> yielded;
    switch (static_cast<Content::Kind>(frame.kind)) {
      case Content::Kind::kPlain:
        yielded = decoder.AddPlain(frame.index);
        break;
      case Content::Kind::kRandom:
        yielded = decoder.AddRandom(frame.random, frame.index);
        break;
      case Content::Kind::kCombination:
        yielded = decoder.Add(std::span(exchange.coefficients).subspan(frame.index, messages));
        break;
    }
    if (!yielded.empty()) Credit(exchange, yielded, caught.uav, frame.end);
  }
}

inline Decoder& Collector::DecoderOf(Exchange& exchange, int uav) {
  for (const Exchange::Receiver& receiver : exchange.receivers) {
    if (receiver.uav == uav) return *receiver.decoder;
  }
  Decoder& decoder = decoders_.Take();
  decoder.Reset(exchange.contact.messages, partial_recovery_);
  exchange.receivers.push_back({uav, &decoder});
  return decoder;
}

void Collector::Credit(Exchange& exchange, std::span<const int> yielded, int uav, Time time) {
  Device& device = *exchange.device;
  ClusterCounts& counts = population_.counts(device.cluster);
  Time newest = -1;
  int run = 0;  // of messages generated at `newest`; `yielded` is oldest first
  const auto end_run = [&] {
    if (run == 0) return;
    exchange.delivered += run;
    device.delivered += run;
    uav_counts_[uav].delivered += run;
    counts.latency_s += static_cast<double>(time - newest) * 1e-9 * run;
    forwarder_.OnRecovered(uav, device.cluster, newest, time, run);
    run = 0;
  };
  for (const int index : yielded) {
    Message& message = exchange.messages[index];
    if (std::exchange(message.delivered, true)) continue;  // by another UAV
    if (message.generated != newest) end_run();
    newest = message.generated;
    ++run;
    if (tracer_ != nullptr) {
      tracer_->OnDecode({time, device.cluster, device.number, uav, message.number, newest});
    }
  }
  end_run();

  if (newest <= device.freshest) return;
  const Time previous = std::max<Time>(std::exchange(device.freshest, newest), 0);
  const double step_s = static_cast<double>(newest - previous) * 1e-9;
  counts.peak_age_s.amount += static_cast<double>(time - previous) * 1e-9;
  counts.peak_age_s.weight += 1;
  counts.freshness_s += step_s;
  counts.freshness_moment_s2 += step_s * static_cast<double>(time) * 1e-9;
}

}  // namespace skyglean
