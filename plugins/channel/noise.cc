#include "skyglean/channel.h"
#include "skyglean/plugin.h"

namespace skyglean {
namespace {

class ThermalNoise final : public Noise {
 public:
  explicit ThermalNoise(const Parameters& parameters)
      : factor_(FromDecibels(parameters.Number("figure"))) {}

  double PowerMw(const Radio& radio) const override {
    constexpr double kMilliwattsPerHertz = 1.380649e-23 * 290 * 1e3;  // kT at 290 K
    return kMilliwattsPerHertz * radio.bandwidth_hz * factor_;
  }

 private:
  double factor_;
};

class NoNoise final : public Noise {
 public:
  double PowerMw(const Radio& /*radio*/) const override { return 0; }
};

SKYGLEAN_REGISTER(ThermalNoise,
                  {.type = "thermal",
                   .help = "-174 dBm/Hz over the bandwidth, raised by the receiver's noise figure",
                   .parameters = {Parameter::Number("figure", Unit::kDecibel, "Noise figure")
                                      .Default("6 dB")
                                      .Range(0, 100)}});
SKYGLEAN_REGISTER(NoNoise, {.type = "none", .help = "No frame is ever too weak"});

}  // namespace
}  // namespace skyglean
