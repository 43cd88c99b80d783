#include "output/tables/cautions.h"

#include <string_view>

#include "absl/strings/str_format.h"

namespace skyglean {
namespace {

constexpr std::string_view kBudgetMetric = "visits_budget_bound";
constexpr std::string_view kBatteryMetric = "battery_lowest";

struct Extreme {
  double value = 0;
  const Outcome* outcome = nullptr;  // null if no value is above 0
};

// The largest of a metric's means, each multiplied by `sign`.
Extreme FindExtreme(const Results& results, std::string_view metric, double sign) {
  Extreme extreme;
  for (const Outcome& outcome : results.outcomes) {
    for (const Row& row : outcome.rows) {
      const double value = sign * row.estimate.mean;
      if (row.metric == metric && value > extreme.value) extreme = {value, &outcome};
    }
  }
  return extreme;
}

}  // namespace

std::vector<std::string> Cautions(const Results& results) {
  constexpr double kRounding = 1e-6;
  const char* const up_to = results.outcomes.size() > 1 ? "up to " : "";
  std::vector<std::string> cautions;
  if (const Extreme bound = FindExtreme(results, kBudgetMetric, 1); bound.value > 0) {
    cautions.push_back(absl::StrFormat(
        "the frame budget left messages unsent in %s%.3g%% of the devices' visits (policy \"%s\"); "
        "raise sensor.max_frames, or shorten sensor.battery.lifetime or set it to none",
        up_to, 100 * bound.value, bound.outcome->policy));
  }
  if (const Extreme debt = FindExtreme(results, kBatteryMetric, -1); debt.value > kRounding) {
    cautions.push_back(absl::StrFormat(
        "a UAV flew on with an empty battery, and used %s%.3g times its capacity (policy \"%s\"); "
        "its pilot must land to recharge, or it needs a larger battery",
        up_to, 1 + debt.value, debt.outcome->policy));
  }
  return cautions;
}

bool IsCautionMetric(std::string_view metric) {
  return metric == kBudgetMetric || metric == kBatteryMetric;
}

}  // namespace skyglean
