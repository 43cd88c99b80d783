#include <algorithm>

#include "channel/overlaps.h"
#include "channel/thresholds.h"
#include "skyglean/channel.h"
#include "skyglean/plugin.h"

namespace skyglean {
namespace {

class StrongestInterferer final : public Reception {
 public:
  explicit StrongestInterferer(const Parameters& parameters)
      : thresholds_(ReadThresholds(parameters)) {}

  void Resolve(std::span<Arrival> group) const override {
    if (group.size() > 2)
      return group.size() > kSmallGroup ? ResolveLarge(group) : ResolveSmall(group);
    Blame(group[0], 1, Destroys(group[1], group[0]));
    Blame(group[1], 0, Destroys(group[0], group[1]));
  }

  std::optional<SpreadingFactorMatrix> pairwise_thresholds() const override { return thresholds_; }

 private:
  [[gnu::noinline]] void ResolveSmall(std::span<Arrival> group) const {
    for (int i = 1; i < static_cast<int>(group.size()); ++i) {
      Arrival later = group[i];
      for (int j = 0; j < i; ++j) {
        Arrival& earlier = group[j];
        if (earlier.end <= later.start) continue;
        Blame(later, j, Destroys(earlier, later));
        Blame(earlier, i, Destroys(later, earlier));
      }
      group[i].destroyed_by = later.destroyed_by;
    }
  }

  bool Destroys(const Arrival& rival, const Arrival& wanted) const {
    return wanted.power_mw < thresholds_[wanted.spreading_factor - kMinSpreadingFactor]
                                        [rival.spreading_factor - kMinSpreadingFactor] *
                                 rival.power_mw;
  }

  // Arithmetic, because a branch on the outcome would be mispredicted half the time.
  static void Blame(Arrival& wanted, int rival, bool destroyed) {
    wanted.destroyed_by = std::max(wanted.destroyed_by, rival | (static_cast<int>(destroyed) - 1));
  }

  [[gnu::noinline]] void ResolveLarge(std::span<Arrival> group) const {
    for (int factor = kMinSpreadingFactor; factor <= kMaxSpreadingFactor; ++factor) {
      const std::span<const int> rivals = StrongestOverlapping(group, factor);
      for (std::size_t i = 0; i < rivals.size(); ++i) {
        if (rivals[i] >= 0) Blame(group[i], rivals[i], Destroys(group[rivals[i]], group[i]));
      }
    }
  }

  SpreadingFactorMatrix thresholds_;
};

SKYGLEAN_REGISTER(StrongestInterferer,
                  {.type = "strongest_interferer",
                   .help = "A frame is lost if any one overlapping frame is too strong for it",
                   .parameters = {DeclareThresholds()}});

}  // namespace
}  // namespace skyglean
