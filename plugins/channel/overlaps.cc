#include "channel/overlaps.h"

#include <algorithm>
#include <vector>

namespace skyglean {

std::span<const int> StrongestOverlapping(std::span<const Arrival> group, int spreading_factor) {
  const auto counts = [&](const Arrival& frame) {
    return frame.spreading_factor == spreading_factor;
  };
  if (std::none_of(group.begin(), group.end(), counts)) return {};
  const auto weaker = [&](int a, int b) { return group[a].power_mw < group[b].power_mw; };
  const int size = static_cast<int>(group.size());
  thread_local std::vector<int> strongest;
  thread_local std::vector<int> rivals;
  strongest.assign(size, -1);

  // Earlier frames, as a heap by power. One that has ended cannot overlap any later frame either.
  rivals.clear();
  for (int i = 0; i < size; ++i) {
    while (!rivals.empty() && group[rivals.front()].end <= group[i].start) {
      std::pop_heap(rivals.begin(), rivals.end(), weaker);
      rivals.pop_back();
    }
    if (!rivals.empty()) strongest[i] = rivals.front();
    if (!counts(group[i])) continue;
    rivals.push_back(i);
    std::push_heap(rivals.begin(), rivals.end(), weaker);
  }

  // Later frames, keeping only those stronger than all before them: the latest is the strongest.
  rivals.clear();
  for (int i = size - 1; i >= 0; --i) {
    const auto rival = std::partition_point(rivals.begin(), rivals.end(), [&](int later) {
      return group[later].start >= group[i].end;
    });
    if (rival != rivals.end() && (strongest[i] < 0 || weaker(strongest[i], *rival))) {
      strongest[i] = *rival;
    }
    if (!counts(group[i])) continue;
    while (!rivals.empty() && !weaker(i, rivals.back())) rivals.pop_back();
    rivals.push_back(i);
  }
  return strongest;
}

// Integrates the total power over time, and reads the integral off at each frame's two ends.
std::span<const double> OverlappingEnergy(std::span<const Arrival> group, int spreading_factor) {
  struct Edge {
    Time time;
    int frame;
    int sign;
  };
  thread_local std::vector<Edge> edges;
  thread_local std::vector<long double> integrals;  // wide, because they are subtracted
  thread_local std::vector<double> energy;
  edges.clear();
  for (int i = 0; i < static_cast<int>(group.size()); ++i) {
    edges.push_back({group[i].start, i, 1});
    edges.push_back({group[i].end, i, -1});
  }
  std::sort(edges.begin(), edges.end(), [](const Edge& a, const Edge& b) {
    return a.time != b.time ? a.time < b.time : a.frame < b.frame;
  });
  integrals.resize(group.size());
  energy.resize(group.size());
  long double power = 0;
  long double integral = 0;
  Time time = edges.front().time;
  for (const Edge& edge : edges) {
    const Arrival& frame = group[edge.frame];
    const long double own = frame.spreading_factor == spreading_factor ? frame.power_mw : 0;
    integral += power * static_cast<long double>(edge.time - time);
    time = edge.time;
    power += edge.sign * own;
    if (edge.sign > 0) {
      integrals[edge.frame] = integral;
    } else {
      energy[edge.frame] =
          static_cast<double>(integral - integrals[edge.frame] -
                              own * static_cast<long double>(frame.end - frame.start));
    }
  }
  return energy;
}

}  // namespace skyglean
