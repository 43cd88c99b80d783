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
    if (group.size() > kSmallGroup) return ResolveLarge(group);
    const int size = static_cast<int>(group.size());
    for (int i = 1; i < size; ++i) {
      for (int j = 0; j < i; ++j) {
        const bool overlap = group[j].end > group[i].start;
        Blame(group[i], j, overlap & Destroys(group[j], group[i]));
        Blame(group[j], i, overlap & Destroys(group[i], group[j]));
      }
    }
  }

  std::optional<SpreadingFactorMatrix> pairwise_thresholds() const override { return thresholds_; }

 private:
  bool Destroys(const Arrival& rival, const Arrival& wanted) const {
    return wanted.power_mw < thresholds_[wanted.spreading_factor - kMinSpreadingFactor]
                                        [rival.spreading_factor - kMinSpreadingFactor] *
                                 rival.power_mw;
  }

  // Arithmetic, because a branch on the outcome would be mispredicted half the time.
  static void Blame(Arrival& wanted, int rival, bool destroyed) {
    wanted.destroyed_by += (rival - wanted.destroyed_by) & -static_cast<int>(destroyed);
  }

  void ResolveLarge(std::span<Arrival> group) const {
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
