#include "sim/gateway/coverage.h"

#include <algorithm>

#include "core/prefetch.h"

namespace skyglean {
namespace {

constexpr std::size_t kMostKeptNeighbours = 20'000'000;

}  // namespace

Coverage::Coverage(const Experiment& experiment, std::deque<Gateway>& gateways, std::size_t devices)
    : experiment_(experiment),
      gateways_(gateways),
      steady_(!VariesWithTime(experiment.channel)),
      reach_(experiment) {
  if (experiment.static_gateways.empty()) return;
  lists_.resize(devices);
  std::vector<Box> places;
  places.reserve(experiment.static_gateways.size());
  for (const StaticGatewaySpec& spec : experiment.static_gateways) {
    places.push_back({spec.position, spec.position});
  }
  places_.Assign(places);
}

void Coverage::Begin() {
  std::ranges::fill(lists_, List{});
  kept_ = 0;
}

void Coverage::Prefetch(int device, int depth) const {
  if (lists_.empty()) return;
  if (depth == 0) PrefetchAll(lists_[device]);
  if (depth == 1) PrefetchAt(Known(device).data());
}

std::span<const Coverage::Neighbour> Coverage::Of(Device& device, Time now) {
  List& list = lists_[device.index];
  if (list.count > 0) return Known(device.index);
  neighbours_.resize(kept_);
  AddNeighbours(device, now);
  const std::span<const Neighbour> found = std::span(neighbours_).subspan(kept_);
  if (neighbours_.size() <= kMostKeptNeighbours) {
    list = {static_cast<std::uint32_t>(kept_), static_cast<std::uint32_t>(found.size()),
            found.front()};
    kept_ = neighbours_.size();
  }
  return found;
}

void Coverage::AddNeighbours(Device& device, Time now) {
  const double power_mw = FromDecibels(experiment_.RadioOf(device.cluster).power_dbm);
  const double reach_m = reach_.AtGatewaysM(power_mw);
  const std::vector<StaticGatewaySpec>& specs = experiment_.static_gateways;
  const auto distance_m = [&](const StaticGatewaySpec& spec) {
    return GroundDistance(spec.position, device.position);
  };
  places_.Find({device.position, device.position}, reach_m, near_);
  std::erase_if(near_, [&](int number) { return distance_m(specs[number]) > reach_m; });
  if (near_.empty()) {
    near_.push_back(
        static_cast<int>(std::ranges::min_element(specs, {}, distance_m) - specs.begin()));
  }
  for (const int number : near_) {
    const int gateway = static_cast<int>(experiment_.uavs.size()) + number;
    neighbours_.push_back({gateway, gateways_[gateway].geometry().Gain(device, now)});
  }
  const auto first = neighbours_.begin() + static_cast<std::ptrdiff_t>(kept_);
  std::iter_swap(first, std::ranges::max_element(first, neighbours_.end(), {}, &Neighbour::gain));
  neighbours_.erase(std::remove_if(first + 1, neighbours_.end(),
                                   [&](const Neighbour& neighbour) {
                                     return !reach_.Matters(power_mw * neighbour.gain);
                                   }),
                    neighbours_.end());
}

double Coverage::BestGain(Device& device, Time now) {
  double best = 0;
  if (!lists_.empty()) {
    best = gateways_[Of(device, now).front().gateway].geometry().Gain(device, now);
  }
  for (std::size_t uav = 0; uav < experiment_.uavs.size(); ++uav) {
    if (!gateways_[uav].Listens(device.cluster, now)) continue;
    best = std::max(best, gateways_[uav].geometry().Gain(device, now));
  }
  return best;
}

}  // namespace skyglean
