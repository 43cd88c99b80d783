#ifndef SKYGLEAN_SIM_MOBILITY_BOXES_H_
#define SKYGLEAN_SIM_MOBILITY_BOXES_H_

#include <algorithm>
#include <limits>
#include <vector>

#include "skyglean/units.h"

namespace skyglean {

// The least box around some positions, with its sides along the axes.
struct Box {
  static constexpr double kFar = std::numeric_limits<double>::infinity();

  void Add(const Position& place) {
    low = {std::min(low.x, place.x), std::min(low.y, place.y), std::min(low.z, place.z)};
    high = {std::max(high.x, place.x), std::max(high.y, place.y), std::max(high.z, place.z)};
  }

  // Whether the other comes within `margin_m` of it, both eastward and northward.
  bool Near(const Box& other, double margin_m) const {
    return other.low.x <= high.x + margin_m && other.high.x >= low.x - margin_m &&
           other.low.y <= high.y + margin_m && other.high.y >= low.y - margin_m;
  }

  double FarthestFrom(const Box& other) const {
    return Distance({}, {std::max(high.x - other.low.x, other.high.x - low.x),
                         std::max(high.y - other.low.y, other.high.y - low.y),
                         std::max(high.z - other.low.z, other.high.z - low.z)});
  }

  Position low = {kFar, kFar, kFar};
  Position high = {-kFar, -kFar, -kFar};
};

// Finds the boxes near another, and looks only at those in its strip from north to south.
class BoxIndex {
 public:
  void Assign(const std::vector<Box>& boxes) {
    entries_.clear();
    widest_m_ = 0;
    for (const Box& box : boxes) {
      entries_.push_back({box, static_cast<int>(entries_.size())});
      widest_m_ = std::max(widest_m_, box.high.x - box.low.x);
    }
    std::ranges::sort(entries_, {}, West);
  }

  // Replaces `found` with the indices of those that are Near, ascending.
  void Find(const Box& box, double margin_m, std::vector<int>& found) const {
    found.clear();
    for (auto entry =
             std::ranges::lower_bound(entries_, box.low.x - margin_m - widest_m_, {}, West);
         entry != entries_.end() && West(*entry) <= box.high.x + margin_m; ++entry) {
      if (box.Near(entry->box, margin_m)) found.push_back(entry->index);
    }
    std::ranges::sort(found);
  }

 private:
  struct Entry {
    Box box;
    int index;
  };

  static double West(const Entry& entry) { return entry.box.low.x; }

  std::vector<Entry> entries_;  // from west to east
  double widest_m_ = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_MOBILITY_BOXES_H_
