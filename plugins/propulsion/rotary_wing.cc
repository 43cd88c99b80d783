#include <algorithm>
#include <cmath>

#include "skyglean/plugin.h"
#include "skyglean/trajectory.h"

namespace skyglean {
namespace {

// Zeng, Xu and Zhang, "Energy Minimization for Wireless Communication With Rotary-Wing UAV", 2019.
// Their model is for level flight. A climb adds the rate at which the UAV gains potential energy,
// and a descent gives none of it back.
class RotaryWing final : public Propulsion {
 public:
  explicit RotaryWing(const Parameters& parameters)
      : weight_n_(parameters.Number("weight")), tip_speed_mps_(parameters.Number("tip_speed")) {
    const double air_kg_per_m = parameters.Number("air_density") * parameters.Number("rotor_area");
    const double blades_kg_per_m = air_kg_per_m * parameters.Number("solidity");
    const double ideal_inflow_mps = std::sqrt(weight_n_ / (2 * air_kg_per_m));
    profile_w_ =
        parameters.Number("profile_drag") / 8 * blades_kg_per_m * std::pow(tip_speed_mps_, 3);
    induced_w_ = (1 + parameters.Number("induced_correction")) * weight_n_ * ideal_inflow_mps;
    parasite_kg_per_m_ = parameters.Number("fuselage_drag") / 2 * blades_kg_per_m;
    inflow_mps_ = parameters.Has("induced_velocity") ? parameters.Number("induced_velocity")
                                                     : ideal_inflow_mps;
  }

  double PowerW(const Velocity& velocity) const override {
    const double speed_squared = velocity.ground_mps * velocity.ground_mps;
    const double x = speed_squared / (2 * inflow_mps_ * inflow_mps_);
    // 1 / (sqrt(1 + x^2) + x) is the paper's sqrt(1 + x^2) - x, without its cancellation.
    return profile_w_ * (1 + 3 * speed_squared / (tip_speed_mps_ * tip_speed_mps_)) +
           induced_w_ / std::sqrt(std::sqrt(1 + x * x) + x) +
           parasite_kg_per_m_ * speed_squared * velocity.ground_mps +
           weight_n_ * std::max(velocity.climb_mps, 0.0);
  }

 private:
  double weight_n_;
  double tip_speed_mps_;
  double profile_w_ = 0;
  double induced_w_ = 0;
  double parasite_kg_per_m_ = 0;
  double inflow_mps_ = 0;
};

SKYGLEAN_REGISTER(
    RotaryWing,
    {.type = "rotary_wing",
     .help = "Blade, induced and parasite power of a rotorcraft (Zeng, Xu and Zhang 2019). A climb "
             "adds weight times climb rate; a descent costs as much as level flight",
     .parameters = {
         Parameter::Number("weight", Unit::kNewton, "Weight of the UAV, W")
             .Default("20 N")
             .Range(0.01, 1e5),
         Parameter::Number("air_density", Unit::kKilogramPerCubicMetre, "Density of the air, rho")
             .Default("1.225")
             .Range(0.001, 10),
         Parameter::Number("rotor_area", Unit::kSquareMetre, "Disc area of the rotors, A")
             .Default("0.503")
             .Range(1e-4, 1e3),
         Parameter::Number("tip_speed", Unit::kMetrePerSecond, "Speed of the blade tips, U")
             .Default("120 m/s")
             .Range(1, 1e3),
         Parameter::Number("solidity", Unit::kNone, "Blade area over disc area, s")
             .Default("0.05")
             .Positive(1),
         Parameter::Number("fuselage_drag", Unit::kNone, "Fuselage drag ratio, d0")
             .Default("0.6")
             .Range(0, 100),
         Parameter::Number("induced_correction", Unit::kNone, "Excess over ideal induced power, k")
             .Default("0.1")
             .Range(0, 10),
         Parameter::Number("induced_velocity", Unit::kMetrePerSecond,
                           "Mean induced velocity in a hover, v0. If left out, sqrt(W / (2 rho "
                           "A)), which is 4.03 m/s with the defaults")
             .Optional()
             .Range(0.01, 1e3),
         Parameter::Number("profile_drag", Unit::kNone, "Profile drag coefficient, delta")
             .Default("0.012")
             .Range(0, 1)}});

}  // namespace
}  // namespace skyglean
