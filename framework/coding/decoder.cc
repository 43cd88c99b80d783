#include "coding/decoder.h"

#include <algorithm>
#include <cstring>

#if defined(__x86_64__)
#include <tmmintrin.h>
#endif

#include "coding/field.h"
#include "skyglean/processor.h"

namespace skyglean {
namespace {

constexpr std::size_t kLane = 16;

// Sets 16 bytes of `out` to base + factor * row.
struct ByteLanes {
  static void MultiplyAdd(std::uint8_t* out, const std::uint8_t* base, std::uint8_t factor,
                          const std::uint8_t* row) {
    for (std::size_t i = 0; i < kLane; ++i) out[i] = base[i] ^ FieldProduct(factor, row[i]);
  }
};

#if defined(__x86_64__)
struct ShuffleLanes {
  __attribute__((target("ssse3"))) static void MultiplyAdd(std::uint8_t* out,
                                                           const std::uint8_t* base,
                                                           std::uint8_t factor,
                                                           const std::uint8_t* row) {
    const auto load = [](const std::uint8_t* bytes) {
      return _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes));
    };
    const FieldTables::Products& products = kFieldTables.products[factor];
    const __m128i nibble = _mm_set1_epi8(15);
    const __m128i x = load(row);
    const __m128i low = _mm_shuffle_epi8(load(products.low.data()), x & nibble);
    const __m128i high =
        _mm_shuffle_epi8(load(products.high.data()), _mm_srli_epi64(x, 4) & nibble);
    _mm_storeu_si128(reinterpret_cast<__m128i*>(out), load(base) ^ low ^ high);
  }
};
#endif

constexpr std::array<std::uint8_t, kLane> kZeroLane{};

}  // namespace

void Decoder::Reset(int messages, bool partial_recovery, int payload_bytes) {
  messages_ = messages;
  payload_bytes_ = payload_bytes;
  stride_ = (messages + payload_bytes + kLane - 1) / kLane * kLane;
  partial_recovery_ = partial_recovery;
  coded_ = false;
  rank_ = 0;
  columns_.assign(messages, Column::kOpen);
  yielded_.resize(messages);
}

std::span<const int> Decoder::Add(std::span<const std::uint8_t> coefficients,
                                  std::span<const std::uint8_t> payload) {
  std::uint8_t* row = BlankRow();
  std::copy(coefficients.begin(), coefficients.end(), row);
  std::copy(payload.begin(), payload.end(), row + messages_);
  return Absorb();
}

std::span<const int> Decoder::AddRandom(Random random, int field) {
  DrawCoefficients(random, field, {BlankRow(), static_cast<std::size_t>(messages_)});
  return Absorb();
}

std::span<const int> Decoder::AddUnitRow(int message) {
  BlankRow()[message] = 1;
  return Absorb(message);
}

std::span<const std::uint8_t> Decoder::Payload(int message) const {
  return std::span(rows_).subspan(message * stride_ + messages_, payload_bytes_);
}

std::uint8_t* Decoder::BlankRow() {
  const auto clear = [this](int index) {
    for (std::size_t i = 0; i < stride_; i += kLane) std::memset(Row(index) + i, 0, kLane);
    return Row(index);
  };
  if (!coded_) {
    coded_ = true;
    rows_.resize(std::max(rows_.size(), (messages_ + 1) * stride_));
    for (int message = 0; rank_ > 0 && message < messages_; ++message) {
      if (columns_[message] == Column::kYielded) clear(message)[message] = 1;
    }
  }
  return clear(messages_);
}

// Returns the new row's pivot column, or -1 if it depends on the rows before it.
template <typename Lanes>
int Decoder::Eliminate() {
  const std::size_t stride = stride_;
  const int messages = messages_;
  const Column* columns = columns_.data();
  std::uint8_t* const rows = rows_.data();
  std::uint8_t* const incoming = rows + messages * stride;
  const auto cancel = [&](std::uint8_t* row, int column) {
    const std::uint8_t factor = row[column];
    for (std::size_t i = column / kLane * kLane; i < stride; i += kLane) {
      Lanes::MultiplyAdd(row + i, row + i, factor, rows + column * stride + i);
    }
  };

  int pivot = 0;
  for (; pivot < messages; ++pivot) {
    if (columns[pivot] != Column::kOpen) {
      cancel(incoming, pivot);
    } else if (incoming[pivot] != 0) {
      break;
    }
  }
  if (pivot == messages) return -1;

  // Echelon form tells the rank. Single messages, and payloads, show only in the reduced form.
  const bool reduce = partial_recovery_ || payload_bytes_ > 0;
  for (int column = pivot + 1; reduce && column < messages; ++column) {
    if (columns[column] != Column::kOpen) cancel(incoming, column);
  }
  const std::uint8_t inverse = kFieldTables.inverse[incoming[pivot]];
  for (std::size_t i = 0; i < stride; i += kLane) {
    Lanes::MultiplyAdd(rows + pivot * stride + i, kZeroLane.data(), inverse, incoming + i);
  }
  for (int above = 0; reduce && above < pivot; ++above) {
    if (columns[above] != Column::kOpen) cancel(rows + above * stride, pivot);
  }
  return pivot;
}

#if defined(__x86_64__)
__attribute__((target("ssse3"), flatten)) int Decoder::EliminateWithShuffles() {
  return Eliminate<ShuffleLanes>();
}
#else
int Decoder::EliminateWithShuffles() { return Eliminate<ByteLanes>(); }
#endif

std::span<const int> Decoder::Absorb(int plain_message) {
  static const bool kShuffles = UsableInstructions() >= Instructions::kSsse3;
  const int pivot = kShuffles ? EliminateWithShuffles() : Eliminate<ByteLanes>();
  if (pivot >= 0) {
    columns_[pivot] = Column::kPivot;
    ++rank_;
  }
  if (!complete() && !partial_recovery_ && plain_message < 0) return {};

  const auto stands_alone = [this](int message) {
    const std::uint8_t* row = Row(message);
    return std::all_of(row + message + 1, row + messages_, [](std::uint8_t x) { return x == 0; });
  };
  std::size_t count = 0;
  for (int message = 0; message < messages_; ++message) {
    if (columns_[message] != Column::kPivot) continue;
    if (complete() || (partial_recovery_ ? stands_alone(message) : message == plain_message)) {
      columns_[message] = Column::kYielded;
      yielded_[count++] = message;
    }
  }
  return {yielded_.data(), count};
}

}  // namespace skyglean
