#ifndef SKYGLEAN_INPUT_SCENARIO_ENERGY_BUDGET_H_
#define SKYGLEAN_INPUT_SCENARIO_ENERGY_BUDGET_H_

#include <optional>
#include <string>

#include "input/scenario/flight_pattern.h"
#include "input/scenario/layout.h"
#include "input/scenario/warning_list.h"
#include "sim/model/sensor.h"
#include "skyglean/lora.h"

namespace skyglean {

Parameter DeclareSensor();

// The `sensor` block, and how many frames it lets a device send in one visit.
class EnergyBudget {
 public:
  // Some devices, and how often they are visited.
  struct Load {
    const ClusterGroup& group;
    const Radio& radio;
    double flown_per_day = 0;  // 0 if that is unknown, or never
  };

  // As yet for visits_per_day as given, or else the paper's 12. Throws InputError.
  explicit EnergyBudget(ValuePtr block);

  // The same under the experiment's policy, and for the flights. Only a battery needs `pattern`.
  EnergyBudget For(const Experiment& experiment, const ClusterLayout& layout,
                   const FlightPattern* pattern) const;

  const Sensor& sensor() const { return sensor_; }

  // kUnlimited if there is no budget.
  int Frames(const Load& load) const;

  // Throws an InputError that shows the arithmetic if the policy would exceed the budget. Where the
  // budget follows from the flights, it is lifted instead, with a warning.
  void Check(const Value& policy, const Load& load, WarningList& warnings) const;

 private:
  bool HasBatteryBudget() const;
  int NeededFrames(const Load& load) const;
  int WholeFrames(const Load& load) const;
  double VisitsPerDay(const Load& load) const;
  double SteadyChargeC() const;
  double BatteryFrames(const Load& load) const;
  std::string Explain(const Load& load) const;
  std::string ExplainSteadyCharge() const;

  ValuePtr block_;
  Sensor sensor_;
  std::optional<int> max_frames_;
  std::optional<double> given_visits_per_day_;
  int redundancy_ = 0;
  int overhead_bytes_ = 0;
  bool always_sending_ = false;
  bool follows_flights_ = false;
  bool part_of_a_day_ = false;  // the flights are too few to tell how a whole day goes
};

}  // namespace skyglean

#endif  // SKYGLEAN_INPUT_SCENARIO_ENERGY_BUDGET_H_
