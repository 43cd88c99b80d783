#include "skyglean/channel.h"
#include "skyglean/plugin.h"

namespace skyglean {
namespace {

class LogNormal final : public Shadowing {
 public:
  explicit LogNormal(const Parameters& parameters) : sigma_db_(parameters.Number("sigma")) {}

  double Gain(const Link& link) const override {
    return FromDecibels(sigma_db_ * Random(link.random).Normal());
  }

 private:
  double sigma_db_;
};

SKYGLEAN_REGISTER(
    LogNormal, {.type = "log_normal",
                .help = "A loss that is normal in decibels, drawn for each device, UAV and visit",
                .parameters = {Parameter::Number("sigma", Unit::kDecibel, "Standard deviation")
                                   .Default("4 dB")
                                   .Range(0, 30)}});

}  // namespace
}  // namespace skyglean
