#include <algorithm>
#include <array>
#include <vector>

#include "channel/overlaps.h"
#include "channel/thresholds.h"
#include "skyglean/channel.h"
#include "skyglean/plugin.h"

namespace skyglean {
namespace {

class Cumulative final : public Reception {
 public:
  explicit Cumulative(const Parameters& parameters) : thresholds_(ReadThresholds(parameters)) {}

  void Resolve(std::span<Arrival> group) const override {
    if (group.size() != 2) return ResolveSmall(group);
    const auto overlap = static_cast<double>(std::min(group[0].end, group[1].end) - group[1].start);
    for (const int rival : {0, 1}) {
      Arrival& frame = group[1 - rival];
      const int column = group[rival].spreading_factor - kLowestSpreadingFactor;
      frame.destroyed_by =
          rival | (static_cast<int>(Drowned(frame, column, group[rival].power_mw * overlap)) - 1);
    }
  }

  int lowest_spreading_factor() const override { return kLowestSpreadingFactor; }

 private:
  // What the other frames of each spreading factor put into one frame.
  struct Exposure {
    void Add(const Arrival& rival, int index, double overlap) {
      const int column = rival.spreading_factor - kLowestSpreadingFactor;
      energy[column] += rival.power_mw * overlap;
      const int stronger = -static_cast<int>(rival.power_mw > strongest_mw[column]);
      strongest[column] ^= (strongest[column] ^ index) & stronger;
      strongest_mw[column] = std::max(strongest_mw[column], rival.power_mw);
    }

    std::array<double, kThresholdRows> energy{};
    std::array<double, kThresholdRows> strongest_mw{};
    std::array<int, kThresholdRows> strongest{};
  };

  bool Drowned(const Arrival& wanted, int column, double energy) const {
    return wanted.power_mw * static_cast<double>(wanted.end - wanted.start) <
           thresholds_[wanted.spreading_factor - kLowestSpreadingFactor][column] * energy;
  }

  [[gnu::noinline]] void ResolveSmall(std::span<Arrival> group) const {
    thread_local std::vector<Exposure> kept;
    kept.assign(group.size(), {});
    Exposure* const exposures = kept.data();
    const int size = static_cast<int>(group.size());
    std::size_t pairs = 0;
    for (int earlier = 0; earlier < size; ++earlier) {
      Arrival& frame = group[earlier];
      for (int later = earlier + 1; later < size && group[later].start < frame.end; ++later) {
        const Arrival& other = group[later];
        const auto overlap = static_cast<double>(std::min(frame.end, other.end) - other.start);
        exposures[earlier].Add(other, later, overlap);
        exposures[later].Add(frame, earlier, overlap);
        ++pairs;
      }
      if (pairs > kSmallGroup * (earlier + kSmallGroup)) return ResolveLarge(group);
      const Exposure& exposure = exposures[earlier];
      int culprit = -1;
      for (int column = 0; column < kThresholdRows; ++column) {
        const int drowned = -static_cast<int>(Drowned(frame, column, exposure.energy[column]));
        culprit ^= (culprit ^ exposure.strongest[column]) & drowned;
      }
      frame.destroyed_by = culprit;
    }
  }

  void ResolveLarge(std::span<Arrival> group) const {
    for (int column = 0; column < kThresholdRows; ++column) {
      const std::span<const int> rivals =
          StrongestOverlapping(group, kLowestSpreadingFactor + column);
      if (rivals.empty()) continue;
      const std::span<const double> energy =
          OverlappingEnergy(group, kLowestSpreadingFactor + column);
      for (std::size_t i = 0; i < group.size(); ++i) {
        if (rivals[i] >= 0 && Drowned(group[i], column, energy[i]))
          group[i].destroyed_by = rivals[i];
      }
    }
  }

  Thresholds thresholds_;
};

SKYGLEAN_REGISTER(Cumulative,
                  {.type = "cumulative",
                   .help = "A frame is lost if the energy that the frames of any one spreading "
                           "factor put into its duration is too much for it",
                   .parameters = {DeclareThresholds()}});

}  // namespace
}  // namespace skyglean
