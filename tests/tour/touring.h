#ifndef SKYGLEAN_TESTS_TOUR_TOURING_H_
#define SKYGLEAN_TESTS_TOUR_TOURING_H_

#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "planning/flight_plan.h"
#include "scenario/scenario.h"
#include "skyglean/error.h"
#include "world/world.h"

namespace skyglean::test {

// The policy is baseline, and a slot lasts one second, unless `yaml` says otherwise.
inline Experiment BuildTour(std::string yaml, const std::vector<std::string>& overrides = {}) {
  if (yaml.find("policies:") == std::string::npos) yaml += "\npolicies: {baseline: {}}";
  if (yaml.find("radio:") == std::string::npos) yaml += "\nradio: {slot: 1 s}";
  return Scenario::Parse(yaml, "tour.yaml", {.overrides = overrides}).Build(0, 0);
}

inline std::string TourRefusal(const std::string& yaml,
                               const std::vector<std::string>& overrides = {}) {
  try {
    BuildTour(yaml, overrides);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

using StopNames = std::vector<std::vector<std::string>>;

inline StopNames StopsOf(const PlannedFlight& flight) {
  StopNames names;
  for (const PlannedSortie& sortie : flight.sorties) {
    names.emplace_back();
    for (const PlannedStop& stop : sortie.stops) names.back().push_back(stop.cluster);
  }
  return names;
}

// Every metric of an experiment, over some replications.
class Flown {
 public:
  explicit Flown(const Experiment& experiment, int replications = 1) {
    World world(experiment);
    for (int replication = 0; replication < replications; ++replication) {
      const std::span<const Sample> samples = world.Run(replication);
      for (std::size_t i = 0; i < samples.size(); ++i) {
        samples_[{world.series()[i].metric, world.series()[i].scope}].push_back(samples[i]);
      }
    }
  }

  const std::vector<Sample>& samples(const std::string& metric,
                                     const std::string& scope = "all") const {
    return samples_.at({metric, scope});
  }

  double Mean(const std::string& metric, const std::string& scope = "all") const {
    Sample sum;
    for (const Sample& sample : samples(metric, scope)) {
      sum = {sum.amount + sample.amount, sum.weight + sample.weight};
    }
    return sum.amount / sum.weight;
  }

  double StandardError(const std::string& metric, const std::string& scope = "all") const {
    const double mean = Mean(metric, scope);
    double squares = 0;
    double weight = 0;
    for (const Sample& sample : samples(metric, scope)) {
      squares += std::pow(sample.amount - mean * sample.weight, 2);
      weight += sample.weight;
    }
    return std::sqrt(squares) / weight;
  }

  std::vector<std::string> Metrics() const {
    std::vector<std::string> metrics;
    for (const auto& [key, values] : samples_) {
      if (key.second == "all") metrics.push_back(key.first);
    }
    return metrics;
  }

 private:
  std::map<std::pair<std::string, std::string>, std::vector<Sample>> samples_;
};

}  // namespace skyglean::test

#endif  // SKYGLEAN_TESTS_TOUR_TOURING_H_
