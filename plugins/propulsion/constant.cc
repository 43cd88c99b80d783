#include "skyglean/plugin.h"
#include "skyglean/trajectory.h"

namespace skyglean {
namespace {

class ConstantPower final : public Propulsion {
 public:
  explicit ConstantPower(const Parameters& parameters) : power_w_(parameters.Number("power")) {}

  double PowerW(const Velocity& /*velocity*/) const override { return power_w_; }

 private:
  double power_w_;
};

SKYGLEAN_REGISTER(ConstantPower,
                  {.type = "constant",
                   .help = "The same power at any speed, such as a data sheet's battery capacity "
                           "over its flight time",
                   .parameters = {Parameter::Number("power", Unit::kWatt, "Power while airborne")
                                      .Range(0, 1e7)}});

}  // namespace
}  // namespace skyglean
