#include <algorithm>
#include <limits>

#include "skyglean/channel.h"
#include "skyglean/plugin.h"

namespace skyglean {
namespace {

class NoFading final : public Fading {
 public:
  void Draw(std::span<const Random> /*streams*/, std::span<double> gains) const override {
    std::fill(gains.begin(), gains.end(), 1.0);
  }
  double Cdf(double gain) const override { return gain > 1 ? 1 : 0; }
  double least_gain() const override { return 1; }
  std::optional<double> gamma_shape() const override {
    return std::numeric_limits<double>::infinity();
  }
};

SKYGLEAN_REGISTER(NoFading, {.type = "none",
                             .help = "Every frame arrives with its mean power",
                             .aliases = {"awgn"}});

}  // namespace
}  // namespace skyglean
