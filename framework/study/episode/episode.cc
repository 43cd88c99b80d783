#include "study/episode/episode.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "skyglean/error.h"
#include "study/campaign/measurement.h"

namespace skyglean {
namespace {

// As for a tour's own hovers.
constexpr int kMaxOrderSlots = 1'000'000;

int FindUav(const Experiment& experiment, const std::string& name) {
  std::vector<std::string> names;
  names.reserve(experiment.uavs.size());
  for (const UavSpec& uav : experiment.uavs) names.push_back(uav.name);
  if (names.empty()) {
    throw InputError(
        "the scenario has no UAV to steer; add \"uavs: {scout: {trajectory: tour}}\" to it");
  }
  if (name.empty() && names.size() == 1) return 0;
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return static_cast<int>(found - names.begin());
  throw InputError(absl::StrCat(name.empty() ? "the scenario has several UAVs"
                                             : absl::StrCat("no UAV is called \"", name, "\""),
                                "; say with uav= which to steer: ", absl::StrJoin(names, ", ")));
}

}  // namespace

// Stands in for the UAV's trajectory, and keeps hold of the pilot that it gives to the world.
class Episode::Steered final : public Trajectory {
 public:
  explicit Steered(const UavSpec& uav)
      : own_(uav.trajectory), steerable_(dynamic_cast<const Steerable*>(own_.get())) {
    if (steerable_ == nullptr) {
      throw InputError(absl::StrCat(
          "the UAV \"", uav.name, "\" cannot be steered from stop to stop; give it \"trajectory: ",
          "{type: tour}\", which names its depot, speed and altitude"));
    }
    steerable_->MakeSteeredPilot();  // which may refuse
  }

  void Prepare(const Survey& /*survey*/) override {}

  std::unique_ptr<Pilot> MakePilot() const override {
    std::unique_ptr<SteeredPilot> pilot = steerable_->MakeSteeredPilot();
    pilot_ = pilot.get();
    return pilot;
  }

  const Steerable& steerable() const { return *steerable_; }
  SteeredPilot& pilot() const { return *pilot_; }

 private:
  std::shared_ptr<const Trajectory> own_;
  const Steerable* steerable_;
  mutable SteeredPilot* pilot_ = nullptr;
};

Episode::Episode(Experiment experiment, const std::string& uav, Engine engine)
    : experiment_(std::move(experiment)),
      engine_(engine),
      uav_(FindUav(experiment_, uav)),
      trajectory_(std::make_shared<Steered>(experiment_.uavs[uav_])),
      planned_orders_(trajectory_->steerable().PlannedOrders()) {
  experiment_.uavs[uav_].trajectory = trajectory_;
  for (const FlightOrder& order : planned_orders_) {
    if (order.kind == FlightOrder::Kind::kVisit) sites_.push_back(order.site);
  }
  std::ranges::sort(sites_);
  sites_.erase(std::unique(sites_.begin(), sites_.end()), sites_.end());
}

void Episode::Begin(std::uint64_t seed, std::int64_t replication) {
  // A world is fit for another replication only once it has finished the last.
  const bool reusable = std::exchange(phase_, Phase::kUnready) == Phase::kOver;
  if (!reusable || seed != experiment_.seed) {
    experiment_.seed = seed;
    world_.emplace(experiment_, engine_);
  }
  world_->Start(replication, uav_);
  RunToNextOrder();
}

void Episode::Follow(const FlightOrder& order) {
  if (phase_ != Phase::kPaused) throw InputError("no episode is under way; begin one first");
  if (order.slots < 1 || order.slots > kMaxOrderSlots) {
    throw InputError(
        absl::StrCat("a hover lasts from 1 to ", kMaxOrderSlots, " slots, not ", order.slots));
  }
  if (order.kind == FlightOrder::Kind::kVisit && !std::ranges::binary_search(sites_, order.site)) {
    throw InputError(absl::StrCat("cluster ", order.site, " is not on this UAV's tour"));
  }
  phase_ = Phase::kUnready;
  trajectory_->pilot().Give(order);
  RunToNextOrder();
}

void Episode::RunToNextOrder() {
  do {
    if (trajectory_->pilot().AwaitsOrder(world_->StateOf(uav_))) {
      phase_ = Phase::kPaused;
      return;
    }
  } while (world_->Advance());
  samples_ = world_->Finish();
  phase_ = Phase::kOver;
}

const World& Episode::world() const {
  if (phase_ == Phase::kUnready) throw InputError("no episode has begun; begin one first");
  return *world_;
}

UavState Episode::state() const {
  UavState state = world().StateOf(uav_);
  state.now = world().now();
  return state;
}

Episode::Totals Episode::totals() const {
  const UavCounts& counts = world().CountsOf(uav_);
  Totals totals{
      .energy_j = counts.energy_j, .distance_m = counts.distance_m, .sorties = counts.sorties};
  const UavState uav = state();
  for (const int site : sites_) {
    totals.messages += static_cast<double>(uav.Collected(site).messages);
  }
  const double now_s = ToSeconds(uav.now);
  double devices = 0;
  double saved_s2 = 0;
  for (const ClusterCounts& cluster : world().cluster_counts()) {
    devices += cluster.devices;
    saved_s2 += cluster.freshness_s * now_s - cluster.freshness_moment_s2;
  }
  totals.age_area_s2 = now_s * now_s / 2 - saved_s2 / devices;
  return totals;
}

std::vector<Row> Episode::Rows() const {
  if (!over()) return {};
  campaign::Measurement measurement{campaign::MakeLayout(world().series(), experiment_)};
  measurement.tally.Add(0, samples_);
  std::vector<Row> rows = measurement.Rows();
  std::erase_if(rows, [](const Row& row) { return row.plot_only; });
  return rows;
}

}  // namespace skyglean
