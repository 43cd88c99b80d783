#include "sim/backhaul/sink.h"

#include <algorithm>
#include <array>
#include <bit>
#include <functional>

namespace skyglean {
namespace {

// A latency's bin is its leading bits, after the number of bits that were cut off.
constexpr int kLeadingBits = 14;

}  // namespace

Sink::Sink(std::size_t clusters, std::size_t uavs) {
  totals_.sink_messages.resize(clusters);
  totals_.peak_buffer_bytes.resize(uavs);
}

void Sink::Clear() {
  count_ = 0;
  bins_.clear();
  latency_ = messages_ = 0;
  std::ranges::fill(totals_.sink_messages, 0);
  std::ranges::fill(totals_.peak_buffer_bytes, 0);
  totals_.backhaul_delay_s = totals_.sink_latency_s = totals_.sink_latency_p95_s = {};
  totals_.host_energy_j = totals_.link_energy_j = {};
}

// A long run takes its room at once, since a copy would double the memory. Only what is used of it
// is ever touched.
[[gnu::noinline]] void Sink::Grow(std::size_t size) {
  constexpr std::size_t kStep = 1024;
  if (size > kMostArrivals / 16) arrivals_.reserve(kMostArrivals + 4 * kStep);
  arrivals_.resize(size + kStep);
}

// Adds the arrivals to the sums, and returns the longest latency.
Time Sink::Total() {
  __uint128_t latency = 0;
  std::int64_t messages = 0;
  Time longest = 0;
#pragma GCC unroll 4
  for (const Arrived& arrived : arrivals()) {
    latency += static_cast<__uint128_t>(static_cast<std::uint64_t>(arrived.latency)) *
               static_cast<std::uint64_t>(arrived.messages);
    messages += arrived.messages;
    longest = std::max(longest, arrived.latency);
  }
  latency_ += latency;
  messages_ += messages;
  return longest;
}

[[gnu::noinline]] void Sink::MoveToBins() {
  Total();
  bins_.resize((64 - kLeadingBits) << kLeadingBits);
  for (const Arrived& arrived : arrivals()) {
    const auto latency = static_cast<std::uint64_t>(arrived.latency);
    const std::uint64_t cut = std::bit_width(latency >> kLeadingBits);
    bins_[cut << kLeadingBits | latency >> cut] += arrived.messages;
  }
  count_ = 0;
}

void Sink::Summarise() {
  if (!bins_.empty()) MoveToBins();
  const Time longest = Total();
  if (messages_ == 0) return;
  totals_.sink_latency_s = {static_cast<double>(latency_) / kOneSecond,
                            static_cast<double>(messages_)};
  // The nearest rank, ceil(0.95 n), counted from the other end.
  const std::int64_t rank = messages_ / 20 + 1;
  totals_.sink_latency_p95_s = {
      ToSeconds(bins_.empty() ? Slowest(rank, longest) : SlowestInBins(rank)), 1};
}

// The middle of the bin of the `rank`-th slowest message.
Time Sink::SlowestInBins(std::int64_t rank) const {
  Time bin = std::ssize(bins_) - 1;
  for (; rank > bins_[bin]; --bin) rank -= bins_[bin];
  return (2 * (bin % (1 << kLeadingBits)) + 1) << (bin >> kLeadingBits) >> 1;
}

// The latency of the `rank`-th slowest message, from 1. A histogram finds its bin, so that only the
// arrivals in that bin need sorting.
Time Sink::Slowest(std::int64_t rank, Time longest) {
  constexpr int kBinBits = 7;
  const int width = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(longest)));
  const int shift = std::max(width - kBinBits, 0);
  std::array<std::int64_t, 1 << kBinBits> bins{};
#pragma GCC unroll 4
  for (const Arrived& arrived : arrivals()) bins[arrived.latency >> shift] += arrived.messages;
  Time bin = longest >> shift;
  for (; rank > bins[bin]; --bin) rank -= bins[bin];

  Arrived* end = arrivals_.data();
  const auto from = static_cast<std::uint64_t>(bin << shift);
  const std::uint64_t size = std::uint64_t{1} << shift;
#pragma GCC unroll 4
  for (const Arrived arrived : arrivals()) {
    *end = arrived;
    end += static_cast<int>(arrived.latency - from < size);
  }
  // They are often all the same.
  if (!std::ranges::is_sorted(arrivals_.data(), end, std::greater(), &Arrived::latency)) {
    std::ranges::sort(arrivals_.data(), end, std::greater(), &Arrived::latency);
  }
  const Arrived* arrived = arrivals_.data();
  for (; rank > arrived->messages; ++arrived) rank -= arrived->messages;
  return arrived->latency;
}

}  // namespace skyglean
