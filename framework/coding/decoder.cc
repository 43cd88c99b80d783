#include "coding/decoder.h"

#include <algorithm>
#include <array>

#include "coding/lanes.h"
#include "skyglean/processor.h"

namespace skyglean {
namespace {

// A lane of random coefficients, of which only the first `wanted` are not 0.
inline Lane DrawLane(Random& random, int field, int wanted) {
  static constexpr auto kMasks = [] {
    std::array<std::uint8_t, 2 * kLaneBytes> masks{};
    std::fill_n(masks.begin(), kLaneBytes, std::uint8_t{0xff});
    return masks;
  }();
  const std::uint64_t low = DrawCoefficients(random, field);
  const std::uint64_t high = wanted > 8 ? DrawCoefficients(random, field) : 0;
  return Lane{low, high} &
         LoadLane(&kMasks[kLaneBytes - std::min<std::size_t>(wanted, kLaneBytes)]);
}

}  // namespace

// With kOneLane the loops over a row vanish, which matters for the usual handful of messages.
template <typename Lanes, bool kOneLane>
void Decoder::Eliminate(Source source) {
  const std::size_t stride = kOneLane ? kLaneBytes : stride_;
  const std::size_t messages = messages_;
  Column* columns = columns_.data();
  std::uint8_t* const rows = rows_.data();
  std::uint8_t* const incoming = rows + messages * stride;
  for (std::size_t i = 0; source.field != 0 && i < stride; i += kLaneBytes) {
    StoreLane(incoming + i, DrawLane(source.random, source.field, static_cast<int>(messages - i)));
  }
  const auto cancel = [&](std::uint8_t* row, std::size_t column) {
    const std::uint8_t factor = row[column];
    for (std::size_t i = kOneLane ? 0 : column / kLaneBytes * kLaneBytes; i < stride;
         i += kLaneBytes) {
      StoreLane(row + i, LoadLane(row + i) ^ Lanes::Scaled(factor, rows + column * stride + i));
    }
  };

  std::size_t pivot = 0;
  while (columns[pivot] != Column::kOpen || incoming[pivot] == 0) {
    if (columns[pivot] != Column::kOpen) cancel(incoming, pivot);
    if (++pivot == messages) return;  // it depends on the rows before it
  }

  // Echelon form tells the rank. Single messages, and payloads, show only in the reduced form.
  const bool reduce = partial_recovery_ || payload_bytes_ > 0;
  for (std::size_t column = pivot + 1; reduce && column < messages; ++column) {
    if (columns[column] != Column::kOpen) cancel(incoming, column);
  }
  const std::uint8_t inverse = kFieldTables.inverse[incoming[pivot]];
  for (std::size_t i = 0; i < stride; i += kLaneBytes) {
    StoreLane(rows + pivot * stride + i, Lanes::Scaled(inverse, incoming + i));
  }
  for (std::size_t above = 0; reduce && above < pivot; ++above) {
    if (columns[above] != Column::kOpen) cancel(rows + above * stride, pivot);
  }
  columns[pivot] = Column::kPivot;
  ++rank_;
}

void Decoder::Reset(int messages, bool partial_recovery, int payload_bytes) {
  if (messages != messages_ || payload_bytes != payload_bytes_) Resize(messages, payload_bytes);
  partial_recovery_ = partial_recovery;
  coded_ = false;
  rank_ = 0;
  std::fill(columns_.begin(), columns_.end(), Column::kOpen);
}

void Decoder::Resize(int messages, int payload_bytes) {
  messages_ = messages;
  payload_bytes_ = payload_bytes;
  stride_ = (messages + payload_bytes + kLaneBytes - 1) / kLaneBytes * kLaneBytes;
  columns_.resize(messages);
  yielded_.resize(messages);
  eliminate_ = UsableInstructions() < Instructions::kSsse3 ? &Decoder::Eliminate<ByteLanes, false>
               : stride_ == kLaneBytes                     ? &Decoder::EliminateOneLane
                                                           : &Decoder::EliminateManyLanes;
}

SKYGLEAN_SHUFFLES __attribute__((flatten)) void Decoder::EliminateOneLane(Source source) {
  Eliminate<ShuffleLanes, true>(source);
}

SKYGLEAN_SHUFFLES __attribute__((flatten)) void Decoder::EliminateManyLanes(Source source) {
  Eliminate<ShuffleLanes, false>(source);
}

std::span<const int> Decoder::Add(std::span<const std::uint8_t> coefficients,
                                  std::span<const std::uint8_t> payload) {
  std::uint8_t* row = BlankRow();
  std::copy(coefficients.begin(), coefficients.end(), row);
  std::copy(payload.begin(), payload.end(), row + messages_);
  return Absorb({});
}

std::span<const int> Decoder::AddUnitRow(int message) {
  BlankRow()[message] = 1;
  return Absorb({}, message);
}

std::span<const std::uint8_t> Decoder::Payload(int message) const {
  return std::span(rows_).subspan(message * stride_ + messages_, payload_bytes_);
}

void Decoder::StartMatrix() {
  coded_ = true;
  if (rows_.size() < (messages_ + 1) * stride_) rows_.resize((messages_ + 1) * stride_);
  for (int message = 0; rank_ > 0 && message < messages_; ++message) {
    std::fill_n(Row(message), stride_, 0);
    Row(message)[message] = 1;  // only read if the message has been yielded
  }
}

std::uint8_t* Decoder::BlankRow() {
  if (!coded_) StartMatrix();
  std::fill_n(Row(messages_), stride_, 0);
  return Row(messages_);
}

std::span<const int> Decoder::Harvest(int plain_message) {
  const auto stands_alone = [this](int message) {
    const std::uint8_t* row = Row(message);
    return std::all_of(row + message + 1, row + messages_, [](std::uint8_t x) { return x == 0; });
  };
  const bool all = complete();
  Column* columns = columns_.data();
  int* next = yielded_.data();
  for (int message = 0, messages = messages_; message < messages; ++message) {
    if (columns[message] != Column::kPivot) continue;
    if (all || (partial_recovery_ ? stands_alone(message) : message == plain_message)) {
      columns[message] = Column::kYielded;
      *next++ = message;
    }
  }
  return {yielded_.data(), next};
}

}  // namespace skyglean
