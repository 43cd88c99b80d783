#include "analysis/exposure.h"

#include <algorithm>
#include <array>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <limits>
#include <map>
#include <mutex>
#include <numbers>
#include <numeric>
#include <tuple>
#include <utility>

namespace skyglean {
namespace {

// Threats are interpolated by a polynomial on each of the tiers [1/4, 1], [1/16, 1/4] and so on,
// the last of which reaches down to 0.
constexpr int kTierNodes = 8;
constexpr double kTierRatio = 4;
constexpr double kLoadOfOneTier = 2;

struct QuadratureNode {
  double at = 0;
  double weight = 0;
};

// Appends Gauss-Legendre nodes in ascending order, in panels that are no wider than `width`.
void AddPanels(double from, double to, double width, std::vector<QuadratureNode>& nodes) {
  using Rule = boost::math::quadrature::gauss<double, 7>;
  const int panels = static_cast<int>(std::ceil((to - from) / width));
  for (int panel = 0; panel < panels; ++panel) {
    const double half = (to - from) / panels / 2;
    const double middle = from + (2 * panel + 1) * half;
    for (int i = -3; i <= 3; ++i) {
      nodes.push_back({middle + half * std::copysign(Rule::abscissa()[std::abs(i)], i),
                       half * Rule::weights()[std::abs(i)]});
    }
  }
}

// The depths at which, without fading, a device's fortunes have a kink or a step.
std::vector<double> Corners(const Uplink& uplink) {
  std::vector<double> corners;
  const double level_per_depth = uplink.MeanLevel(1);
  corners.reserve(uplink.sensitivities.size() * (1 + 2 * uplink.thresholds.size()));
  for (const double level : uplink.sensitivities) corners.push_back(level / level_per_depth);
  for (const std::vector<double>& row : uplink.thresholds) {
    for (const double level : row) {
      corners.push_back(level / level_per_depth);
      corners.push_back(level / level_per_depth + uplink.center_depth);
    }
  }
  std::erase_if(corners, [&](double depth) { return depth <= 0 || depth >= uplink.center_depth; });
  std::sort(corners.begin(), corners.end());
  return corners;
}

// Depths, each weighted by its share of the devices.
std::vector<QuadratureNode> Depths(const Uplink& uplink, int fineness) {
  if (uplink.center_depth == 0) return {{0, 1}};
  constexpr int kMostPanels = 128;
  const double levels = uplink.fades() ? std::min(3.0, 5.2 / std::sqrt(uplink.shape)) : 3.0;
  const double width =
      std::max(std::min({2.5, levels / uplink.MeanLevel(1), uplink.center_depth}) / fineness,
               uplink.center_depth / kMostPanels);
  std::vector<double> ends = uplink.fades() ? std::vector<double>() : Corners(uplink);
  ends.push_back(uplink.center_depth);
  std::vector<QuadratureNode> nodes;
  double from = 0;
  for (const double to : ends) AddPanels(std::exchange(from, to), to, width, nodes);
  double sum = 0;
  for (QuadratureNode& node : nodes) sum += node.weight *= std::exp(-node.at);
  for (QuadratureNode& node : nodes) node.weight /= sum;
  return nodes;
}

// Chebyshev points, with both ends, so that threats of exactly 0 and 1 are exact.
std::vector<double> ThreatNodes(int tiers) {
  std::vector<double> threats;
  double top = 1;
  for (int tier = 0; tier < tiers; ++tier, top /= kTierRatio) {
    const double bottom = tier + 1 < tiers ? top / kTierRatio : 0;
    for (int j = 0; j < kTierNodes; ++j) {
      const double share = (1 - std::cos(std::numbers::pi * j / (kTierNodes - 1))) / 2;
      threats.push_back(bottom + (top - bottom) * share);
    }
  }
  return threats;
}

// One threat, as Lagrange weights on the nodes of its tier.
class Interpolant {
 public:
  Interpolant(const std::vector<double>& threats, double threat) {
    while (threat < threats[first_]) first_ += kTierNodes;
    const double* nodes = &threats[first_];
    for (int j = 0; j < kTierNodes; ++j) {
      double above = 1;
      double below = 1;
      for (int other = 0; other < kTierNodes; ++other) {
        if (other == j) continue;
        above *= threat - nodes[other];
        below *= nodes[j] - nodes[other];
      }
      weights_[j] = above / below;
    }
  }

  void AddTo(std::vector<double>& weights, double probability) const {
    for (int j = 0; j < kTierNodes; ++j) weights[first_ + j] += probability * weights_[j];
  }

 private:
  int first_ = 0;
  std::array<double, kTierNodes> weights_ = {};
};

void AddUnfaded(const Uplink& uplink, int wanted, const std::vector<QuadratureNode>& depths,
                Exposure& exposure) {
  for (std::size_t ring = 0; ring < depths.size(); ++ring) {
    const double level = uplink.MeanLevel(depths[ring].at);
    if (level < uplink.sensitivities[wanted]) continue;
    Interpolant(exposure.threats, Threat(uplink, wanted, level))
        .AddTo(exposure.rings[ring].weights, 1);
  }
}

// Integrates over the level at which a frame arrives rather than over its fade, so that each
// threat, which is the costly part, serves all the distances.
void AddFaded(const Uplink& uplink, int wanted, const std::vector<QuadratureNode>& depths,
              int fineness, Exposure& exposure) {
  const double m = uplink.shape;
  // A fade's logarithm lies between these but for a chance below exp(-20).
  const double reach = 20 / m + std::sqrt(40 / m);
  const double lowest = -reach;
  const double highest = std::log1p(reach);
  const double sensitivity = uplink.sensitivities[wanted];
  const double top = highest + uplink.MeanLevel(uplink.center_depth);
  if (sensitivity >= top) return;

  std::vector<QuadratureNode> levels;
  AddPanels(std::max(lowest, sensitivity), top,
            std::min(1.5, 2.6 / std::sqrt(m)) / std::min(fineness, 3), levels);
  std::vector<Interpolant> threats;
  threats.reserve(levels.size());
  for (const QuadratureNode& level : levels) {
    threats.emplace_back(exposure.threats, Threat(uplink, wanted, level.at));
  }

  std::vector<double> densities(levels.size());
  for (std::size_t ring = 0; ring < depths.size(); ++ring) {
    const double mean = uplink.MeanLevel(depths[ring].at);
    for (std::size_t i = 0; i < levels.size(); ++i) {
      const double fade = levels[i].at - mean;
      densities[i] = fade < lowest || fade > highest
                         ? 0
                         : levels[i].weight * std::exp(m * (fade - std::expm1(fade)));
    }
    const double sum = std::accumulate(densities.begin(), densities.end(), 0.0);
    const double audible = FadeExceeds(m, sensitivity - mean);
    for (std::size_t i = 0; i < levels.size(); ++i) {
      if (densities[i] == 0) continue;
      threats[i].AddTo(exposure.rings[ring].weights, audible * densities[i] / sum);
    }
  }
}

Exposure IntegrateExposure(const Uplink& uplink, int tiers, int fineness) {
  Exposure exposure{.threats = ThreatNodes(tiers)};
  const std::vector<QuadratureNode> depths = Depths(uplink, fineness);
  for (const QuadratureNode& depth : depths) {
    exposure.rings.push_back({depth.weight, std::vector<double>(exposure.threats.size())});
  }
  const int factors = static_cast<int>(uplink.sensitivities.size());
  for (int wanted = 0; wanted < factors; ++wanted) {
    if (uplink.fades()) {
      AddFaded(uplink, wanted, depths, fineness, exposure);
    } else {
      AddUnfaded(uplink, wanted, depths, exposure);
    }
  }
  for (Exposure::Ring& ring : exposure.rings) {
    for (double& weight : ring.weights) weight /= factors;
  }
  return exposure;
}

class ExposureCache {
 public:
  std::shared_ptr<const Exposure> Find(const Uplink& uplink, int tiers, int fineness) {
    const auto key = std::tie(tiers, fineness, uplink);
    {
      const std::lock_guard lock(mutex_);
      if (const auto found = known_.find(key); found != known_.end()) return found->second;
    }
    auto exposure = std::make_shared<const Exposure>(IntegrateExposure(uplink, tiers, fineness));
    const std::lock_guard lock(mutex_);
    if (weights_ > kMostWeights) {
      known_.clear();
      weights_ = 0;
    }
    weights_ += exposure->rings.size() * exposure->threats.size();
    known_.emplace(key, exposure);
    return exposure;
  }

 private:
  static constexpr std::size_t kMostWeights = 1'000'000;  // under 30 MB with the keys

  std::mutex mutex_;
  std::map<std::tuple<int, int, Uplink>, std::shared_ptr<const Exposure>, std::less<>> known_;
  std::size_t weights_ = 0;
};

}  // namespace

std::shared_ptr<const Exposure> FindExposure(const Uplink& uplink, double load, int messages) {
  static ExposureCache cache;
  int tiers = 1;
  while (load > kLoadOfOneTier) {
    load /= kTierRatio;
    ++tiers;
  }
  // The more messages a code spans, the more abruptly its delivery falls with distance.
  const int abruptness = static_cast<int>(std::ceil(std::sqrt(messages) / 2.5));
  // So it does under heavy load, most of all if no fading blurs the nearest devices' advantage.
  const int steepness = uplink.fades() ? tiers : 1 << (tiers - 1);
  return cache.Find(uplink, tiers, std::max(steepness, abruptness));
}

double MeanDestruction(Uplink uplink) {
  double sum = 0;
  if (!uplink.fades()) {
    for (const std::vector<double>& row : uplink.thresholds) {
      for (const double threshold : row) sum += UnfadedDestruction(uplink, threshold);
    }
    return sum / static_cast<double>(uplink.thresholds.size() * uplink.thresholds.size());
  }
  for (double& level : uplink.sensitivities) level = -std::numeric_limits<double>::infinity();
  const std::shared_ptr<const Exposure> exposure = FindExposure(uplink, 0, 1);
  for (const Exposure::Ring& ring : exposure->rings) {
    sum += ring.share * std::inner_product(ring.weights.begin(), ring.weights.end(),
                                           exposure->threats.begin(), 0.0);
  }
  return std::clamp(sum, 0.0, 1.0);
}

}  // namespace skyglean
