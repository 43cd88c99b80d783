#include "input/scenario/visit_yield.h"

#include <algorithm>
#include <cmath>
#include <memory>

#include "analysis/assumptions.h"
#include "analysis/predict.h"
#include "input/scenario/traffic_sample.h"
#include "sim/world.h"

namespace skyglean {
namespace {

// The messages that steady traffic has left in a device.
class PiledMessages final : public Traffic {
 public:
  PiledMessages(int messages, int payload_bytes)
      : messages_(messages), payload_bytes_(payload_bytes) {}

  Batch First(Random& /*random*/) const override { return {0, messages_}; }
  Batch Next(const Batch& /*previous*/, Random& /*random*/) const override { return {}; }
  int payload_bytes() const override { return payload_bytes_; }
  std::optional<int> single_batch() const override { return messages_; }

 private:
  int messages_;
  int payload_bytes_;
};

class OneHover final : public Trajectory {
 public:
  explicit OneHover(Stage stage) : stage_(std::move(stage)) {}

  void Prepare(const Survey& /*survey*/) override {}
  std::unique_ptr<Pilot> MakePilot() const override { return std::make_unique<Hoverer>(stage_); }

 private:
  struct Hoverer final : Pilot {
    explicit Hoverer(const Stage& only) : hover(only) {}

    Position Begin(Random /*random*/) override { return hover.legs.front().to; }
    bool Next(const UavState& state, Stage& stage) override {
      stage = hover;
      return state.now == 0;
    }

    const Stage& hover;
  };

  Stage stage_;
};

class NoPropulsion final : public Propulsion {
 public:
  double PowerW(const Velocity& /*velocity*/) const override { return 0; }
};

}  // namespace

double VisitYields::Messages(int cluster, double altitude_m, int slots, Time interval) {
  const std::lock_guard lock(mutex_);
  if (!experiments_.contains(interval)) experiments_.emplace(interval, make_(interval));
  const Experiment& whole = experiments_.at(interval);
  CheckGround(whole);  // not even a simulated hover knows the hills around its place
  const ClusterSpec& spec = whole.clusters.at(cluster);
  const bool place_matters = !whole.processes.empty() || !whole.channel.losses.empty();
  const Key key(place_matters ? cluster : -1, spec.site.devices, spec.buffer_messages,
                spec.frame_budget, spec.site.center.z, altitude_m, interval, spec.placement.get(),
                spec.traffic.get(), spec.radio.get());
  if (!visits_.contains(key)) visits_.emplace(key, MakeVisit(whole, cluster, altitude_m, interval));
  Visit& visit = visits_.at(key);
  const double messages = visit.Delivery(slots) * spec.site.devices * visit.messages;
  // An estimate levels off where the truth still rises a little. This slope spreads the slots that
  // no stop seems to need, which would otherwise all go to the first.
  constexpr double kUnseenLoss = 0.01;
  return visit.exact ? messages : messages * (1 - kUnseenLoss / std::sqrt(slots));
}

VisitYields::Visit VisitYields::MakeVisit(const Experiment& whole, int cluster, double altitude_m,
                                          Time interval) {
  Visit visit{.experiment = whole, .altitude_m = altitude_m};
  Experiment& alone = visit.experiment;
  alone.clusters = {whole.clusters[cluster]};
  alone.seed = 0;  // a plan is the same for every seed
  alone.duration.reset();
  alone.backhaul = nullptr;
  alone.static_gateways.clear();
  alone.breakdown = {};
  alone.sensor.battery.reset();  // its frame budget stays
  std::shared_ptr<const Traffic>& traffic = alone.clusters[0].traffic;
  visit.exact = traffic->single_batch().has_value();
  visit.messages = TrafficSample(*traffic).MessagesIn(interval);
  if (!visit.exact) {
    constexpr double kMostPiled = 100'000;
    const double piled = std::clamp(std::round(visit.messages), 1.0, kMostPiled);
    traffic = std::make_shared<PiledMessages>(static_cast<int>(piled), traffic->payload_bytes());
  }
  return visit;
}

double VisitYields::Visit::Delivery(int slots) {
  if (const auto found = known.find(slots); found != known.end()) return found->second;
  try {
    // The analysis counts from the devices, which may stand above the ground.
    const double above_m = altitude_m - experiment.clusters[0].site.center.z;
    return known[slots] = Predict(experiment, {0, above_m, slots}).delivery;
  } catch (const OutsideAnalysis&) {
    exact = false;
    return known[slots] = SimulatedDelivery(slots);
  }
}

// Simulates lengths that are a fifth apart, until nothing is lost, and interpolates between them.
double VisitYields::Visit::SimulatedDelivery(int slots) {
  constexpr int kSpacing = 5;
  while (simulated.back().first < slots) {
    const auto [last, delivery] = simulated.back();
    const int next = last + std::max(1, last / kSpacing);
    simulated.emplace_back(next, delivery < 1 ? std::max(delivery, Simulate(next)) : 1);
  }
  const auto after = std::ranges::lower_bound(simulated, slots, {}, &std::pair<int, double>::first);
  const auto before = after - 1;
  return std::lerp(before->second, after->second,
                   1.0 * (slots - before->first) / (after->first - before->first));
}

double VisitYields::Visit::Simulate(int slots) const {
  constexpr int kDevicesInAll = 400;
  const Site& site = experiment.clusters[0].site;
  Experiment hover = experiment;
  const Stage stage{
      .legs = {{{site.center.x, site.center.y, altitude_m}, slots * hover.radio.slot}},
      .windows = {{.site = 0, .slots = slots}},
      .end = Stage::End::kStop};
  hover.uavs = {{"planner", std::make_shared<OneHover>(stage), std::make_shared<NoPropulsion>()}};
  World world(hover);
  const std::vector<Series>& series = world.series();
  const auto delivery = std::ranges::find(series, "delivery", &Series::metric) - series.begin();
  Sample sum;
  for (int replication = 0; replication <= kDevicesInAll / site.devices; ++replication) {
    const Sample sample = world.Run(replication)[delivery];
    sum = {sum.amount + sample.amount, sum.weight + sample.weight};
  }
  return sum.amount / sum.weight;
}

}  // namespace skyglean
