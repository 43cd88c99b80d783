#include "sim/batch/batch_collector.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/prefetch.h"
#include "sim/coding/field.h"
#include "sim/coding/independence.h"
#include "sim/model/streams.h"

namespace skyglean {
namespace {

constexpr std::size_t kBurstsInCache = 256;
constexpr std::size_t kBurstsAhead = 4;
constexpr std::ptrdiff_t kRecoveriesInBatch = 256;

// Fetches what collecting will soon need: the burst's records, and the frames that follow it.
void Prefetch(const TransmissionBuffer::Burst& burst, const Frame* frames) {
  PrefetchAt(burst.block);
  PrefetchAt(&burst.block->decodings);
  PrefetchAt(&burst.device->cluster);
  PrefetchAt(&burst.device->freshest);
#pragma GCC unroll 8
  for (std::size_t i = 0; i < 8; ++i) PrefetchAt(frames + burst.end + i);
}

// 1 or 0. The loops here add up such conditions, since a branch on each would often be
// mispredicted.
std::size_t Received(Fate fate) {
  static_assert(static_cast<int>(Fate::kReceived) == 4 && kFateCount == 5);
  return static_cast<std::size_t>(fate) / 4;
}

// Appends the `unknown` messages, which are not among the bits of `known`, as recovered together.
Recovery* RecoverRest(const MessageBlock& block, unsigned known, int unknown, Time time,
                      Recovery* next) {
  const std::vector<Message>& messages = block.messages;
  if (const Time generated = messages.front().generated; generated == messages.back().generated) {
    *next = {block.device, generated, time, unknown};
    return next + 1;
  }
  for (auto i = std::ssize(messages) - 1; i >= 0; --i) {
    if ((known >> i & 1) == 0) *next++ = {block.device, messages[i].generated, time, 1};
  }
  return next;
}

}  // namespace

BatchCollector::BatchCollector(const Experiment& experiment, const TransmissionBuffer& buffer,
                               Collector& collector, DeliveryCounters& counters)
    : buffer_(buffer),
      collector_(collector),
      counters_(counters),
      partial_recovery_(experiment.policy->traits().partial_recovery),
      recoveries_(kRecoveriesInBatch + kMaxMessages + 1),
      next_(recoveries_.data()) {}

// One device at a time, so that a single decoder stays in the cache and serves them all.
[[gnu::flatten]] void BatchCollector::Collect(Gateway& gateway, std::span<const Fate> fates) {
  Begin();
  const std::span<const TransmissionBuffer::Burst> bursts = buffer_.bursts();
  std::size_t begin = 0;
  for (std::size_t i = 0; i < bursts.size(); begin = bursts[i++].end) {
    if (bursts.size() > kBurstsInCache && i + kBurstsAhead < bursts.size()) {
      Prefetch(bursts[i + kBurstsAhead], buffer_.frames().data());
    }
    MessageBlock& block = *bursts[i].block;
    const std::span<const Frame> frames = buffer_.frames().subspan(begin, bursts[i].end - begin);
    next_ = block.coded ? RecoverCoded(block, frames, &fates[begin], gateway, next_)
                        : RecoverPlain(block, frames, &fates[begin], next_);
    collector_.OnJudged(block, block.frames_unjudged);
    if (next_ - recoveries_.data() >= kRecoveriesInBatch) Flush(gateway);
  }
  Flush(gateway);
}

void BatchCollector::Collect(Gateway& gateway, const Frame& frame, Fate fate) {
  MessageBlock& block = *frame.block;
  if (!block.coded) {
    next_ = RecoverPlain(block, {&frame, 1}, &fate, next_);
    if (next_ - recoveries_.data() >= kRecoveriesInBatch) Flush(gateway);
  } else if (fate == Fate::kReceived) {
    Flush(gateway);
    const Frame* const received = &frame;
    Decode({&received, 1}, gateway);
  }
  collector_.OnJudged(block, 1);
}

[[gnu::noinline, gnu::flatten]] void BatchCollector::Flush(Gateway& gateway) {
  Recovery* const first = recoveries_.data();
  if (next_ != first) counters_.Credit({first, std::exchange(next_, first)}, gateway);
}

Recovery* BatchCollector::RecoverPlain(MessageBlock& block, std::span<const Frame> frames,
                                       const Fate* fates, Recovery* next) {
  Message* const messages = block.messages.data();
  Device* const device = block.device;
  for (const Frame& frame : frames) {
    Message& message = messages[frame.index];
    const std::size_t had = message.delivered ? 1 : 0;
    const std::size_t has = had | Received(*fates++);
    message.delivered = has != 0;
    *next = {device, message.generated, frame.end, 1};
    next += has - had;
  }
  return next;
}

Recovery* BatchCollector::RecoverCoded(MessageBlock& block, std::span<const Frame> frames,
                                       const Fate* fates, Gateway& gateway, Recovery* next) {
  const Frame** const first = Scratch(received_, frames.size() + 1);
  const Frame** end = first;
  for (const Frame& frame : frames) {
    *end = &frame;
    end += Received(*fates++);
  }
  const std::span<const Frame* const> received(first, end);
  const std::size_t messages = block.messages.size();
  if (messages <= std::min<std::size_t>(received.size(), kSmallMatrix) &&
      block.coefficients.empty()) {
    if (Recovery* after = RecoverAtOnce(block, first, next)) return after;
  }
  Decode(received, gateway);
  return next;
}

// The usual end of a block code: each of the first frames that arrive tells something new, and the
// last of them yields all that the plain ones have not.
Recovery* BatchCollector::RecoverAtOnce(MessageBlock& block, const Frame* const* received,
                                        Recovery* next) const {
  static_assert(static_cast<int>(Content::Kind::kPlain) == 0 &&
                static_cast<int>(Content::Kind::kRandom) == 1);
  const int last = static_cast<int>(block.messages.size()) - 1;
  SmallMatrix rows;
  int size = 0;
  for (int i = 0; i <= last; ++i) {
    const Frame& frame = *received[i];
    Random stream = FrameStream(frame.key, Purpose::kCoefficients);
    const int field = 256 + ((frame.index - 256) & -frame.kind);  // any will do for a plain frame
    rows[size] = std::bit_cast<SmallMatrix::value_type>(DrawCoefficients(stream, field));
    size += frame.kind;
  }
  SmallMatrix::value_type columns = {0, 1, 2, 3, 4, 5, 6, 7};
  unsigned known = 0;
  if (size <= last) {
    for (int i = 0; i < last; ++i) {
      const Frame& frame = *received[i];
      const int message = frame.index & (frame.kind - 1);
      const Time generated = block.messages[message].generated;
      *next = {block.device, generated, frame.end, 1};
      next += 1 - frame.kind;
      known |= (1U - frame.kind) << message;
    }
    const Frame& closing = *received[last];
    rows[size] = {};
    rows[size][closing.index & (closing.kind - 1)] = 1;
    size += 1 - closing.kind;
    int missing = 0;
    for (int message = 0; message <= last; ++message) {
      columns[missing] = static_cast<std::uint8_t>(message);
      missing += static_cast<int>(~known >> message & 1);
    }
    if (missing != size) return nullptr;  // a message came twice
  }
  if (!SurelySolvedByLastRow(rows, columns, size, partial_recovery_)) return nullptr;
  return RecoverRest(block, known, size, received[last]->end, next);
}

[[gnu::noinline, gnu::flatten]] void BatchCollector::Decode(std::span<const Frame* const> received,
                                                            Gateway& gateway) {
  for (const Frame* frame : received) collector_.Receive(*frame, gateway, frame->end);
}

}  // namespace skyglean
