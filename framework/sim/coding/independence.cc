#include "sim/coding/independence.h"

#include <cstddef>
#include <utility>

#include "sim/coding/field.h"

namespace skyglean {
namespace {

// With the size known, the loops unroll into two instructions for each product.
template <std::size_t kSize>
bool SolvedByLastRow(const SmallMatrix& given, const SmallMatrix::value_type& columns,
                     bool only_then) {
  // A copy can stay in registers, and need not wait for its own stores.
  std::array<std::array<unsigned, kSize>, kSize> matrix;
#pragma GCC unroll 8
  for (std::size_t row = 0; row < kSize; ++row) {
#pragma GCC unroll 8
    for (std::size_t column = 0; column < kSize; ++column) {
      matrix[row][column] = given[row][columns[column]];
    }
  }
  const auto& logarithms = kFieldTables.logarithms;
#pragma GCC unroll 8
  for (std::size_t pivot = 0; pivot < kSize; ++pivot) {
    if (matrix[pivot][pivot] == 0) return false;
    const std::uint8_t* over_pivot = &kFieldTables.powers[255] - logarithms[matrix[pivot][pivot]];
    std::array<std::size_t, kSize> pivot_row;
    for (std::size_t column = pivot + 1; column < kSize; ++column) {
      pivot_row[column] = logarithms[matrix[pivot][column]];
    }
#pragma GCC unroll 8
    for (std::size_t row = pivot + 1; row < kSize; ++row) {
      const std::uint8_t* times_factor = over_pivot + logarithms[matrix[row][pivot]];
#pragma GCC unroll 8
      for (std::size_t column = pivot + 1; column < kSize; ++column) {
        matrix[row][column] ^= times_factor[pivot_row[column]];
      }
    }
  }
  if (!only_then) return true;

  // The other rows leave one direction open. An unknown is determined if that does not move it.
  std::array<std::size_t, kSize> direction{};  // as logarithms
#pragma GCC unroll 8
  for (std::size_t solved = 1; solved < kSize; ++solved) {
    const std::size_t row = kSize - 1 - solved;
    unsigned sum = 0;
#pragma GCC unroll 8
    for (std::size_t column = row + 1; column < kSize; ++column) {
      sum ^= kFieldTables.powers[logarithms[matrix[row][column]] + direction[column]];
    }
    if (sum == 0) return false;
    direction[row] = 255U + logarithms[sum] - logarithms[matrix[row][row]];
  }
  return true;
}

constexpr auto kForEachSize = []<std::size_t... kSizes>(std::index_sequence<kSizes...>) {
  return std::array{&SolvedByLastRow<kSizes>...};
}
(std::make_index_sequence<kSmallMatrix + 1>());

}  // namespace

bool SurelySolvedByLastRow(const SmallMatrix& matrix, const SmallMatrix::value_type& columns,
                           int size, bool only_then) {
  return kForEachSize[size](matrix, columns, only_then);
}

}  // namespace skyglean
