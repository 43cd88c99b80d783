#ifndef SKYGLEAN_RANDOM_H_
#define SKYGLEAN_RANDOM_H_

#include <cstdint>

namespace skyglean {

// A keyed random stream (SplitMix64). Use it instead of <random>, whose distributions differ
// between standard libraries.
class Random {
 public:
  constexpr Random() = default;
  constexpr explicit Random(std::uint64_t key) : state_(key) {}

  // An independent stream, named by `label`. Leaves this one where it is.
  constexpr Random Derive(std::uint64_t label) const {
    return Random(Mix(state_ ^ ((label + 1) * 0xd1342543de82ef95)));
  }

  constexpr std::uint64_t Bits() { return Mix(state_ += 0x9e3779b97f4a7c15); }

  // Uniform on (0, 1): never 0 or 1.
  constexpr double Uniform() {
    return (static_cast<double>(static_cast<std::int64_t>(Bits() >> 12)) + 0.5) * 0x1p-52;
  }

  // Uniform on 0 ... count - 1.
  constexpr int Below(int count) {
    return static_cast<int>(static_cast<__uint128_t>(Bits()) * static_cast<std::uint32_t>(count) >>
                            64);
  }

  constexpr bool Chance(double probability) { return Uniform() < probability; }

  double Exponential();  // mean 1
  double Normal();       // mean 0, standard deviation 1

 private:
  static constexpr std::uint64_t Mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  std::uint64_t state_ = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_RANDOM_H_
