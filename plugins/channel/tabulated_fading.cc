#include "channel/tabulated_fading.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <map>
#include <utility>

#include "skyglean/processor.h"

namespace skyglean {
namespace {

// A tail's probability is a whole number of 2^-53, from 2^12 up to 2^52. Each of those 40 octaves
// is cut into 8 pieces, so the leading bits of its floating-point form name the piece.
constexpr int kFirstOctave = 12;
constexpr int kPieceBits = 3;
constexpr int kPiecesPerTail = (52 - kFirstOctave) << kPieceBits;
constexpr int kFractionBits = 52 - kPieceBits;
constexpr std::uint64_t kFirstPiece = std::uint64_t{1023 + kFirstOctave} << kPieceBits;

// The cubic in t that takes these values at t = 0, 1/3, 2/3 and 1.
std::array<double, 4> CubicThrough(const std::array<double, 4>& y) {
  const double first = y[1] - y[0];
  const double second = y[2] - 2 * y[1] + y[0];
  const double third = y[3] - 3 * y[2] + 3 * y[1] - y[0];
  return {y[0], 3 * first - 1.5 * second + third, 4.5 * (second - third), 4.5 * third};
}

double PieceStart(int piece) {
  return std::bit_cast<double>((kFirstPiece + piece) << kFractionBits) * 0x1p-53;
}

using Cubic = std::array<double, 4>;

// Replaces four arguments by the values of their cubics, whose coefficients it transposes.
[[gnu::always_inline]] inline void EvaluateFour(const Cubic* cubics, const std::uint64_t* pieces,
                                                double* values) {
  using Four __attribute__((vector_size(32), aligned(8), may_alias)) = double;
  const Four a = *reinterpret_cast<const Four*>(&cubics[pieces[0]]);
  const Four b = *reinterpret_cast<const Four*>(&cubics[pieces[1]]);
  const Four c = *reinterpret_cast<const Four*>(&cubics[pieces[2]]);
  const Four d = *reinterpret_cast<const Four*>(&cubics[pieces[3]]);
  const Four ab_even = __builtin_shufflevector(a, b, 0, 4, 2, 6);
  const Four ab_odd = __builtin_shufflevector(a, b, 1, 5, 3, 7);
  const Four cd_even = __builtin_shufflevector(c, d, 0, 4, 2, 6);
  const Four cd_odd = __builtin_shufflevector(c, d, 1, 5, 3, 7);
  Four& t = *reinterpret_cast<Four*>(values);
  t = __builtin_shufflevector(ab_even, cd_even, 0, 1, 4, 5) +
      t * (__builtin_shufflevector(ab_odd, cd_odd, 0, 1, 4, 5) +
           t * (__builtin_shufflevector(ab_even, cd_even, 2, 3, 6, 7) +
                t * __builtin_shufflevector(ab_odd, cd_odd, 2, 3, 6, 7)));
}

// Picks a piece, and returns the argument of its cubic.
[[gnu::always_inline]] inline double DrawArgument(Random stream, std::uint64_t& piece) {
  const auto with_exponent_of = [](double power_of_two, std::uint64_t mantissa) {
    return std::bit_cast<double>(mantissa | std::bit_cast<std::uint64_t>(power_of_two)) -
           power_of_two;
  };
  const std::uint64_t bits = stream.Bits();
  const double tail = with_exponent_of(0x1p52, bits >> 12 | std::uint64_t{1} << kFirstOctave);
  const auto form = std::bit_cast<std::uint64_t>(tail);
  piece = (form >> kFractionBits) - kFirstPiece + (-(bits & 1) & kPiecesPerTail);
  return with_exponent_of(1.0, form << (64 - kFractionBits) >> 12);
}

[[gnu::always_inline]] inline double DrawOne(const Cubic* cubics, Random stream) {
  std::uint64_t piece = 0;
  const double t = DrawArgument(stream, piece);
  const Cubic& c = cubics[piece];
  return c[0] + t * (c[1] + t * (c[2] + t * c[3]));
}

// In two passes, of which the compiler vectorises the first. Both are exact or plain IEEE
// arithmetic, so they give the same bits as DrawOne.
#if defined(__x86_64__)
__attribute__((target("avx2")))
#endif
void DrawWithAvx2(const Cubic* cubics, std::span<const Random> streams, std::span<double> gains) {
  constexpr std::size_t kChunk = 256;
  std::array<std::uint64_t, kChunk> pieces;
  const std::size_t fours = streams.size() / 4 * 4;
  for (std::size_t first = 0; first < fours; first += kChunk) {
    const std::size_t count = std::min(kChunk, fours - first);
    const Random* in = streams.data() + first;
    double* out = gains.data() + first;
    for (std::size_t i = 0; i < count; ++i) out[i] = DrawArgument(in[i], pieces[i]);
    for (std::size_t i = 0; i < count; i += 4) EvaluateFour(cubics, &pieces[i], &out[i]);
  }
  for (std::size_t i = fours; i < streams.size(); ++i) gains[i] = DrawOne(cubics, streams[i]);
}

}  // namespace

Parameter TabulatedFading::DeclareCoherenceTime() {
  return Parameter::Number(
             "coherence_time", Unit::kSecond,
             "How long a link keeps a fade; if not given, or 0, each frame has its own")
      .Optional()
      .Range(0, 1e12);
}

TabulatedFading::TabulatedFading(Quantile quantile, double shape, const Parameters& parameters)
    : quantile_(quantile),
      shape_(shape),
      coherence_time_(parameters.Has("coherence_time") ? parameters.Duration("coherence_time")
                                                       : 0) {}

const TabulatedFading::Table& TabulatedFading::table() const {
  const Table* const ready = ready_.load(std::memory_order_acquire);
  return ready != nullptr ? *ready : MakeTable();
}

[[gnu::noinline]] const TabulatedFading::Table& TabulatedFading::MakeTable() const {
  std::call_once(once_, [this] {
    static std::mutex mutex;
    static std::map<std::pair<std::uintptr_t, double>, std::shared_ptr<const Table>> tables;
    const std::lock_guard lock(mutex);
    if (tables.size() > 256) tables.clear();
    auto& shared = tables[{reinterpret_cast<std::uintptr_t>(quantile_), shape_}];
    if (!shared) {
      Table cubics;
      for (const bool upper_tail : {false, true}) {
        std::array<double, 4> y = {0, 0, 0, quantile_(shape_, PieceStart(0), upper_tail)};
        for (int piece = 0; piece < kPiecesPerTail; ++piece) {
          y[0] = y[3];
          for (int i = 1; i < 4; ++i) {
            const double probability = std::lerp(PieceStart(piece), PieceStart(piece + 1), i / 3.0);
            y[i] = quantile_(shape_, probability, upper_tail);
          }
          cubics.push_back(CubicThrough(y));
        }
      }
      shared = std::make_shared<const Table>(std::move(cubics));
    }
    table_ = shared;
    ready_.store(table_.get(), std::memory_order_release);
  });
  return *table_;
}

void TabulatedFading::Draw(std::span<const Random> streams, std::span<double> gains) const {
  constexpr std::size_t kLeastForVectors = 16;
  const Cubic* const cubics = table().data();
  if (streams.size() >= kLeastForVectors && UseAvx2()) return DrawWithAvx2(cubics, streams, gains);
  for (std::size_t i = 0; i < streams.size(); ++i) gains[i] = DrawOne(cubics, streams[i]);
}

double TabulatedFading::least_gain() const { return table().front()[0]; }

}  // namespace skyglean
