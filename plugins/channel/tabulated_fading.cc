#include "channel/tabulated_fading.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <map>
#include <utility>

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

}  // namespace

const TabulatedFading::Table& TabulatedFading::table() const {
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
  });
  return *table_;
}

void TabulatedFading::Draw(std::span<const Random> streams, std::span<double> gains) const {
  const std::array<double, 4>* cubics = table().data();
  for (std::size_t i = 0; i < streams.size(); ++i) {
    const std::uint64_t bits = Random(streams[i]).Bits();
    const auto tail =
        std::max(static_cast<std::int64_t>(bits >> 12), std::int64_t{1} << kFirstOctave);
    const auto form = std::bit_cast<std::uint64_t>(static_cast<double>(tail));
    const std::array<double, 4>& c =
        cubics[(form >> kFractionBits) - kFirstPiece + (bits & 1) * kPiecesPerTail];
    const double t = std::bit_cast<double>((form << (64 - kFractionBits) >> 12) |
                                           std::bit_cast<std::uint64_t>(1.0)) -
                     1;
    gains[i] = c[0] + t * (c[1] + t * (c[2] + t * c[3]));
  }
}

double TabulatedFading::least_gain() const { return table().front()[0]; }

}  // namespace skyglean
