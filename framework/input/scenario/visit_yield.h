#ifndef SKYGLEAN_INPUT_SCENARIO_VISIT_YIELD_H_
#define SKYGLEAN_INPUT_SCENARIO_VISIT_YIELD_H_

#include <functional>
#include <map>
#include <mutex>
#include <tuple>
#include <utility>
#include <vector>

#include "sim/model/experiment.h"

namespace skyglean {

// For Survey::predict_messages: what one hover collects, by the analysis where that applies and
// else by simulating the hover. Clusters that are alike share the work. Thread-safe.
class VisitYields {
 public:
  // Gives the experiment, complete apart from its UAVs, for visits that are `interval` apart.
  using ExperimentMaker = std::function<Experiment(Time interval)>;

  explicit VisitYields(ExperimentMaker make) : make_(std::move(make)) {}

  // `altitude_m` is above the ground. Throws OutsideAnalysis unless that is flat.
  double Messages(int cluster, double altitude_m, int slots, Time interval);

 private:
  // One cluster alone, with the messages that it brings to a visit.
  struct Visit {
    double Delivery(int slots);
    double SimulatedDelivery(int slots);
    double Simulate(int slots) const;

    Experiment experiment;
    double altitude_m = 0;
    double messages = 0;  // of one device
    bool exact = false;   // the traffic is a single batch, and the analysis has covered it
    std::map<int, double> known;
    std::vector<std::pair<int, double>> simulated = {{0, 0}};  // by rising slots
  };
  // The cluster if its place matters, devices, buffer, frame budget, height, altitude, interval,
  // and its models.
  using Key = std::tuple<int, int, int, int, double, double, Time, const Placement*, const Traffic*,
                         const Radio*>;

  static Visit MakeVisit(const Experiment& whole, int cluster, double altitude_m, Time interval);

  ExperimentMaker make_;
  std::mutex mutex_;
  std::map<Time, Experiment> experiments_;
  std::map<Key, Visit> visits_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_INPUT_SCENARIO_VISIT_YIELD_H_
