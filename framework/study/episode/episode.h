#ifndef SKYGLEAN_STUDY_EPISODE_EPISODE_H_
#define SKYGLEAN_STUDY_EPISODE_EPISODE_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "output/results.h"
#include "sim/world.h"
#include "skyglean/steering.h"

namespace skyglean {

// A replication that pauses whenever one of its UAVs needs an order. It can be begun many times.
class Episode {
 public:
  // What the UAV has done since the replication began.
  struct Totals {
    double messages = 0;
    double energy_j = 0;
    double distance_m = 0;
    double sorties = 0;
    // The area under the mean age of information so far, in s², whoever collected the messages.
    double age_area_s2 = 0;
  };

  // An empty `uav` means the only one. Throws InputError if that UAV cannot be steered.
  Episode(Experiment experiment, const std::string& uav, Engine engine = Engine::kAuto);

  const Experiment& experiment() const { return experiment_; }
  const UavSpec& uav() const { return experiment_.uavs[uav_]; }
  // The clusters that it may visit, in rising order.
  const std::vector<int>& sites() const { return sites_; }
  const std::vector<FlightOrder>& planned_orders() const { return planned_orders_; }

  // Both run until the UAV needs an order, or else to the end. They throw as World::Run does, and
  // the episode must then be begun again. Follow throws InputError, and changes nothing, if the
  // order is not valid or none is needed.
  void Begin(std::uint64_t seed, std::int64_t replication);
  void Follow(const FlightOrder& order);

  // These need an episode that has begun.
  bool over() const { return phase_ == Phase::kOver; }
  UavState state() const;
  Totals totals() const;
  // The rows that `run` gives for this one replication. Empty until it is over.
  std::vector<Row> Rows() const;

 private:
  class Steered;
  enum class Phase { kUnready, kPaused, kOver };

  void RunToNextOrder();
  const World& world() const;

  Experiment experiment_;
  Engine engine_;
  int uav_;
  std::shared_ptr<Steered> trajectory_;
  std::vector<FlightOrder> planned_orders_;
  std::vector<int> sites_;
  std::optional<World> world_;
  Phase phase_ = Phase::kUnready;
  std::span<const Sample> samples_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_STUDY_EPISODE_EPISODE_H_
