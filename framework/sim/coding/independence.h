#ifndef SKYGLEAN_SIM_CODING_INDEPENDENCE_H_
#define SKYGLEAN_SIM_CODING_INDEPENDENCE_H_

#include <array>
#include <cstdint>

namespace skyglean {

inline constexpr int kSmallMatrix = 8;

// A square matrix over GF(256).
using SmallMatrix = std::array<std::array<std::uint8_t, kSmallMatrix>, kSmallMatrix>;

// Takes the first `size` rows, and of them the first `size` of `columns`. Returns true if they
// determine all the unknowns and, with `only_then`, determine none without the last row. It
// exchanges no rows, so false says nothing: for a few in a hundred random matrices only a Decoder
// can tell.
bool SurelySolvedByLastRow(const SmallMatrix& matrix, const SmallMatrix::value_type& columns,
                           int size, bool only_then);

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_CODING_INDEPENDENCE_H_
