#include <cmath>
#include <optional>

#include "channel/free_space.h"
#include "skyglean/channel.h"
#include "skyglean/plugin.h"

namespace skyglean {
namespace {

class PowerLaw final : public PathLoss {
 public:
  explicit PowerLaw(const Parameters& parameters)
      : exponent_(parameters.Number("exponent")),
        halves_(std::floor(2 * exponent_) == 2 * exponent_ ? static_cast<unsigned>(2 * exponent_)
                                                           : 0) {
    const double reference_m = parameters.Number("reference_distance");
    scale_ = std::pow(reference_m, exponent_);
    free_space_ = !parameters.Has("reference_loss");
    scale_ *= free_space_ ? 1 / (reference_m * reference_m)
                          : FromDecibels(-parameters.Number("reference_loss"));
  }

  double Gain(const Link& link) const override {
    return (free_space_ ? FreeSpaceGainAtOneMetre(link.frequency_hz) : 1) * scale_ /
           Power(LinkLengthM(link));
  }

  std::optional<double> exponent() const override { return exponent_; }

 private:
  // Most studies use a whole number of halves, which a root and products give far faster than pow.
  double Power(double length_m) const {
    if (halves_ == 0) return std::pow(length_m, exponent_);
    double power = halves_ % 2 == 1 ? std::sqrt(length_m) : 1;
    for (unsigned i = 0; i < halves_ / 2; ++i) power *= length_m;
    return power;
  }

  double exponent_;
  unsigned halves_;  // in the exponent; 0 unless they are a whole number
  double scale_;
  bool free_space_;
};

SKYGLEAN_REGISTER(
    PowerLaw,
    {.type = "power_law",
     .help = "Received power falls with a power of the distance",
     .parameters = {Parameter::Number("exponent", Unit::kNone, "Path-loss exponent")
                        .Default("2.5")
                        .Positive(10),
                    Parameter::Number("reference_distance", Unit::kMetre, "Where the loss is known")
                        .Default("1 m")
                        .Range(1e-3, 1e5),
                    Parameter::Number("reference_loss", Unit::kDecibel,
                                      "The loss there; if not given, that of free space")
                        .Optional()
                        .Range(0, 300)}});

}  // namespace
}  // namespace skyglean
