#include "input/sites/grouping.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>

namespace skyglean::geo {
namespace {

constexpr double kRoundingM = 1e-6;

// The smallest circle around some points, and the one to three of them that fix it.
struct Circle {
  bool Holds(const Position& point) const {
    return GroundDistance(center, point) <= radius_m + kRoundingM;
  }

  Position center;
  double radius_m = 0;
  std::vector<Position> rim;
};

std::optional<Position> Circumcenter(const Position& a, const Position& b, const Position& c) {
  const Position u = {b.x - a.x, b.y - a.y};
  const Position v = {c.x - a.x, c.y - a.y};
  const double cross = 2 * (u.x * v.y - u.y * v.x);
  if (cross == 0) return std::nullopt;
  const double uu = u.x * u.x + u.y * u.y;
  const double vv = v.x * v.x + v.y * v.y;
  return Position{a.x + (v.y * uu - u.y * vv) / cross, a.y + (u.x * vv - v.x * uu) / cross};
}

// The smallest circle around `rim` and a point outside their circle, which must then lie on it.
Circle Widened(const std::vector<Position>& rim, const Position& outside) {
  Circle best{.radius_m = std::numeric_limits<double>::infinity()};
  const auto consider = [&](const Position& center, std::initializer_list<Position> fixed_by) {
    double radius_m = GroundDistance(center, outside);
    for (const Position& point : rim) radius_m = std::max(radius_m, GroundDistance(center, point));
    if (radius_m < best.radius_m) best = {center, radius_m, fixed_by};
  };
  for (std::size_t i = 0; i < rim.size(); ++i) {
    consider(Between(rim[i], outside, 0.5), {rim[i], outside});
    for (std::size_t j = 0; j < i; ++j) {
      const std::optional<Position> center = Circumcenter(outside, rim[i], rim[j]);
      if (center) consider(*center, {rim[i], rim[j], outside});
    }
  }
  return best;
}

const Position& Farthest(const std::vector<Position>& points, const Position& from) {
  return *std::max_element(points.begin(), points.end(), [&](const Position& a, const Position& b) {
    return GroundDistance(from, a) < GroundDistance(from, b);
  });
}

// Elzinga and Hearn's method: widen by a point that is still outside, until none is.
std::optional<Circle> Including(Circle circle, const std::vector<Position>& members,
                                const Position& point, double limit_m) {
  constexpr int kMaxRounds = 100;  // a handful suffice, unless rounding makes it go in circles
  for (int round = 0; round < kMaxRounds; ++round) {
    const Position& farthest = circle.Holds(point) ? Farthest(members, circle.center) : point;
    if (circle.Holds(farthest)) return circle;
    circle = Widened(circle.rim, farthest);
    if (circle.radius_m > limit_m + kRoundingM) break;
  }
  return std::nullopt;
}

// The positions that have no group yet, in square cells as wide as a group can be.
class Ungrouped {
 public:
  Ungrouped(std::span<const Position> positions, double reach_m)
      : positions_(positions), reach_m_(reach_m), taken_(positions.size()) {
    for (int i = 0; i < std::ssize(positions); ++i) cells_[CellOf(positions[i])].push_back(i);
  }

  bool Has(int index) const { return !taken_[index]; }
  void Take(int index) { taken_[index] = true; }

  // Those within reach of a position, nearest first.
  std::vector<int> Around(const Position& seed) {
    std::vector<std::tuple<double, double, double, int>> found;
    const auto [column, row] = CellOf(seed);
    for (const double east : {-1, 0, 1}) {
      for (const double north : {-1, 0, 1}) {
        const auto cell = cells_.find({column + east, row + north});
        if (cell == cells_.end()) continue;
        std::erase_if(cell->second, [&](int index) { return !Has(index); });
        for (const int index : cell->second) {
          const Position& at = positions_[index];
          const double distance_m = GroundDistance(seed, at);
          if (distance_m <= reach_m_) found.emplace_back(distance_m, at.x, at.y, index);
        }
      }
    }
    std::sort(found.begin(), found.end());
    std::vector<int> indices;
    indices.reserve(found.size());
    for (const auto& entry : found) indices.push_back(std::get<int>(entry));
    return indices;
  }

 private:
  std::pair<double, double> CellOf(const Position& position) const {
    return {std::floor(position.x / reach_m_), std::floor(position.y / reach_m_)};
  }

  std::span<const Position> positions_;
  double reach_m_;
  std::vector<bool> taken_;
  std::map<std::pair<double, double>, std::vector<int>> cells_;
};

Group GrowGroup(std::span<const Position> positions, const Position& seed, double radius_m,
                Ungrouped& ungrouped) {
  Group group;
  Circle circle{.center = seed, .rim = {seed}};
  std::vector<Position> members = {seed};
  for (const int index : ungrouped.Around(seed)) {
    if (!circle.Holds(positions[index])) {
      std::optional<Circle> wider = Including(circle, members, positions[index], radius_m);
      if (!wider) continue;
      circle = std::move(*wider);
    }
    members.push_back(positions[index]);
    group.members.push_back(index);
    ungrouped.Take(index);
  }
  group.center = circle.center;
  std::sort(group.members.begin(), group.members.end());
  return group;
}

}  // namespace

std::vector<Group> GroupWithin(std::span<const Position> positions, double radius_m) {
  // Working inwards from one edge leaves no stragglers behind.
  std::vector<int> west_to_east(positions.size());
  std::iota(west_to_east.begin(), west_to_east.end(), 0);
  std::sort(west_to_east.begin(), west_to_east.end(), [&](int a, int b) {
    return std::tie(positions[a].x, positions[a].y) < std::tie(positions[b].x, positions[b].y);
  });
  Ungrouped ungrouped(positions, 2 * (radius_m + kRoundingM));
  std::vector<Group> groups;
  for (const int seed : west_to_east) {
    if (!ungrouped.Has(seed)) continue;
    groups.push_back(GrowGroup(positions, positions[seed], radius_m, ungrouped));
  }
  std::sort(groups.begin(), groups.end(),
            [](const Group& a, const Group& b) { return a.members.front() < b.members.front(); });
  return groups;
}

}  // namespace skyglean::geo
