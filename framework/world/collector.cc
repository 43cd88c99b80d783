#include "world/collector.h"

#include <algorithm>
#include <array>
#include <utility>

#include "world/streams.h"

namespace skyglean {

Collector::Collector(const Experiment& experiment, Population& population, Forwarder& forwarder,
                     std::span<UavCounts> uav_counts)
    : population_(population),
      forwarder_(forwarder),
      uav_counts_(uav_counts),
      partial_recovery_(experiment.policy->traits().partial_recovery),
      streams_(kMaxMessages) {}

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

[[gnu::always_inline]] inline void Collector::Close(Exchange& exchange) {
  population_.counts(exchange.device->cluster).lost += exchange.carried - exchange.delivered;
  for (const Exchange::Receiver& receiver : exchange.receivers) decoders_.Give(*receiver.decoder);
  exchanges_.Give(exchange);
}

// One device at a time, so that a single decoder stays in the cache and serves them all.
void Collector::Collect(const Medium& medium) {
  constexpr int kCountBits = 12;  // the fates of a run are counted in one word
  constexpr std::size_t kLongestRun = (1 << kCountBits) - 1;
  static constexpr auto kOneOf = [] {
    std::array<std::uint64_t, Medium::kNoVerdict + 1> ones{};
    for (int fate = 0; fate < kFateCount; ++fate)
      ones[fate] = std::uint64_t{1} << (kCountBits * fate);
    return ones;
  }();
  const std::span<const Frame> frames = medium.frames();
  const std::uint8_t* fates = medium.fates();
  const std::span<const Catch> catches = medium.catches();
  auto next_catch = catches.begin();
  for (std::size_t first = 0, end = 0; first < frames.size(); first = end) {
    Exchange* const exchange = frames[first].exchange;
    std::uint64_t tally = 0;
    for (const std::size_t limit = std::min(frames.size(), first + kLongestRun);
         end < limit && frames[end].exchange == exchange; ++end) {
      tally += kOneOf[fates[end]];
    }
    const auto fated = [tally](int fate) {
      return static_cast<int>(tally >> (kCountBits * fate) & kLongestRun);
    };
    if (tally == 0) continue;

    auto& counts = population_.counts(exchange->device->cluster).fates;
    for (int fate = 0; fate < kFateCount; ++fate) {
      counts[fate] += fated(fate);
      exchange->frames_unjudged -= fated(fate);
    }
    const auto first_catch = next_catch;
    next_catch += fated(static_cast<int>(Fate::kReceived));
    while (next_catch != catches.end() && next_catch->frame < end) ++next_catch;
    Decode(*exchange, frames.data(), {first_catch, next_catch});
    if (exchange->sealed && exchange->frames_unjudged == 0) Close(*exchange);
  }
}

[[gnu::always_inline]] inline void Collector::Decode(Exchange& exchange, const Frame* frames,
                                                     std::span<const Catch> catches) {
  const int messages = exchange.contact.messages;
  // A UAV that acknowledges must decode for itself, even what another has already.
  const int enough = exchange.contact.acknowledgements ? kUnlimited : messages;
  Exchange::Receiver receiver{-1, nullptr};
  for (auto caught = catches.begin(); caught != catches.end() && exchange.delivered < enough;
       ++caught) {
    const Frame* frame = &frames[caught->frame];
    if (receiver.uav != caught->uav) receiver = {caught->uav, &DecoderOf(exchange, caught->uav)};
    Decoder& decoder = *receiver.decoder;
    if (decoder.complete()) continue;
    std::span<const int> yielded;
    if (frame->kind == static_cast<int>(Content::Kind::kPlain)) {
      yielded = decoder.AddPlain(frame->index);
    } else if (frame->kind == static_cast<int>(Content::Kind::kCombination)) {
      yielded = decoder.Add(std::span(exchange.coefficients).subspan(frame->index, messages));
    } else {
      // Frames that can only yield together go in together.
      const auto limit =
          caught + std::min<std::ptrdiff_t>(decoder.frames_to_yield(), catches.end() - caught);
      Random* stream = streams_.data();
      *stream++ = FrameStream(frame->key, Purpose::kCoefficients);
      for (; caught + 1 < limit && caught[1].uav == receiver.uav; ++caught) {
        const Frame& next = frames[caught[1].frame];
        if (next.kind != frame->kind || next.index != frame->index) break;
        frame = &next;
        *stream++ = FrameStream(next.key, Purpose::kCoefficients);
      }
      yielded = decoder.AddRandom({streams_.data(), stream}, frame->index);
    }
    if (!yielded.empty()) Credit(exchange, yielded, receiver.uav, frame->end);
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
  Tracer* const tracer = tracer_;
  Message* const messages = exchange.messages.data();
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
    Message& message = messages[index];
    if (std::exchange(message.delivered, true)) continue;  // by another UAV
    if (message.generated != newest) end_run();
    newest = message.generated;
    ++run;
    if (tracer != nullptr) [[unlikely]] {
      tracer->OnDecode({time, device.cluster, device.number, uav, message.number, newest});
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
