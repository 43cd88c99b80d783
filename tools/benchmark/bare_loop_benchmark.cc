// The paper's hover as a special-purpose loop, with no kernel, no plugins and one statistic. It is
// what a careful researcher would write for a single figure, and the baseline for the framework's
// speed. It draws the outcome of decoding from its probability instead of eliminating.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include "skyglean/random.h"
#include "skyglean/units.h"

namespace skyglean {
namespace {

enum class Scheme { kBaseline, kReplication, kFountain };

class BareHover {
 public:
  explicit BareHover(Scheme scheme) : scheme_(scheme) {
    constexpr std::array<double, 9> kThresholdsDb = {1, -8, -9, -11, 1, -11, -15, -13, 1};
    std::ranges::transform(kThresholdsDb, thresholds_.begin(), FromDecibels);
    for (int heard = kMessages; heard <= kMostFrames; ++heard) {
      full_rank_[heard] = 1;
      for (int v = 0; v < kMessages; ++v) full_rank_[heard] *= 1 - std::pow(256, v - heard);
    }
  }

  // Returns the share of the messages that is delivered.
  double Run() {
    occupancy_.fill(0);
    heard_.fill(0);
    for (int device = 0; device < kDevices; ++device) Transmit(device);
    for (int cell = 0; cell < kCells; ++cell) Receive(cells_[cell].data(), occupancy_[cell]);
    int delivered = 0;
    for (int device = 0; device < kDevices; ++device) {
      const int heard = std::popcount(heard_[device]);
      delivered += !coded_[device] ? heard : random_.Chance(full_rank_[heard]) ? kMessages : 0;
    }
    return static_cast<double>(delivered) / (kDevices * kMessages);
  }

  std::int64_t frames() const { return frames_; }

 private:
  static constexpr int kDevices = 30;
  static constexpr int kSlots = 30;
  static constexpr int kBands = 8;
  static constexpr int kCells = kSlots * kBands;
  static constexpr int kMessages = 5;
  static constexpr int kMostFrames = 10;

  struct Signal {
    double power;
    int device;
    std::uint16_t content;  // a bit for each message, or for each coded frame
    std::uint16_t factor;
  };

  void Transmit(int device) {
    int left = kSlots;
    while (left > 0 && !random_.Chance(0.25)) --left;
    coded_[device] = scheme_ == Scheme::kFountain && left >= kMostFrames;
    const int count =
        std::min(left, coded_[device] || scheme_ == Scheme::kReplication ? kMostFrames : kMessages);
    const double gain = std::pow(10 * 10 + 30 * 30 * random_.Uniform(), -2.5 / 2);
    std::array<int, kSlots> free{};
    std::iota(free.begin(), free.end(), 0);
    for (int frame = 0; frame < count; ++frame, --left) {
      int& slot = free[random_.Below(left)];
      const int cell = slot * kBands + random_.Below(kBands);
      slot = free[left - 1];
      cells_[cell][occupancy_[cell]++] = {
          gain, device,
          static_cast<std::uint16_t>(1 << (coded_[device] ? frame : frame % kMessages)),
          static_cast<std::uint16_t>(random_.Below(3))};
    }
    frames_ += count;
  }

  void Receive(Signal* signals, int count) {
    for (int i = 0; count > 1 && i < count; ++i) {
      signals[i].power *= -std::log(random_.Uniform() * random_.Uniform() * random_.Uniform());
    }
    for (const Signal* wanted = signals; wanted != signals + count; ++wanted) {
      const bool lost = std::any_of(signals, signals + count, [&](const Signal& rival) {
        return &rival != wanted &&
               wanted->power < thresholds_[3 * wanted->factor + rival.factor] * rival.power;
      });
      if (!lost) heard_[wanted->device] |= wanted->content;
    }
  }

  Scheme scheme_;
  Random random_;
  std::int64_t frames_ = 0;
  std::array<double, 9> thresholds_{};
  std::array<double, kMostFrames + 1> full_rank_{};
  std::array<std::array<Signal, kDevices>, kCells> cells_{};
  std::array<int, kCells> occupancy_{};
  std::array<unsigned, kDevices> heard_{};
  std::array<bool, kDevices> coded_{};
};

void BareLoop(benchmark::State& state, Scheme scheme) {
  BareHover hover(scheme);
  double delivery = 0;
  while (state.KeepRunning()) delivery += hover.Run();
  state.SetItemsProcessed(hover.frames());
  state.counters["delivery"] = delivery / static_cast<double>(state.iterations());
}
BENCHMARK_CAPTURE(BareLoop, fountain, Scheme::kFountain)
    ->Name("paper/fountain/bare_loop")
    ->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(BareLoop, replication, Scheme::kReplication)
    ->Name("paper/replication/bare_loop")
    ->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(BareLoop, baseline, Scheme::kBaseline)
    ->Name("paper/baseline/bare_loop")
    ->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace skyglean
