#ifndef SKYGLEAN_TESTS_ROUTING_SCATTER_H_
#define SKYGLEAN_TESTS_ROUTING_SCATTER_H_

#include <numeric>
#include <vector>

#include "skyglean/random.h"
#include "skyglean/units.h"

namespace skyglean::routing {

// Points in a square kilometre.
inline std::vector<Position> Scatter(int count, Random& random) {
  std::vector<Position> points(count);
  for (Position& point : points) point = {1000 * random.Uniform(), 1000 * random.Uniform()};
  return points;
}

inline std::vector<int> FirstNumbers(int count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

}  // namespace skyglean::routing

#endif  // SKYGLEAN_TESTS_ROUTING_SCATTER_H_
