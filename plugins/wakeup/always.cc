#include "skyglean/cluster.h"
#include "skyglean/plugin.h"

namespace skyglean {
namespace {

class Always final : public Wakeup {
 public:
  double Probability(const Call& /*call*/) const override { return 1; }
  std::optional<double> constant_probability() const override { return 1; }
  bool always_on() const override { return true; }
};

SKYGLEAN_REGISTER(Always, {.type = "always",
                           .help = "Devices never sleep. With an unslotted policy they transmit "
                                   "whether or not a UAV is near"});

}  // namespace
}  // namespace skyglean
