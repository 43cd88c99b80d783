#ifndef SKYGLEAN_SCENARIO_SWEEP_H_
#define SKYGLEAN_SCENARIO_SWEEP_H_

#include <cstdint>
#include <string>
#include <vector>

#include "scenario/document.h"
#include "scenario/paths.h"
#include "scenario/scenario.h"

namespace skyglean {

// Before any are excluded.
inline constexpr std::int64_t kMaxSweepPoints = 1'000'000;

// The points of a scenario. The first path changes slowest. Its functions throw InputError.
class Sweep {
 public:
  // `overrides` are those already applied to the document; they also win over the sweep.
  Sweep(const Resolver& resolver, const ScenarioDocument& document,
        const std::vector<Override>& overrides);

  const std::vector<SweptPath>& paths() const { return paths_; }
  int size() const { return static_cast<int>(points_.size()); }
  std::vector<std::string> Labels(int point) const;
  // The whole scenario at a point.
  NodePtr At(int point) const;

 private:
  struct Column {
    KeyPath path;
    NodePtr listed;  // its list or range
    int axis = 0;    // shared by the paths that move together
    bool pinned = false;
    Field target;
    std::vector<NodePtr> values;
    std::vector<std::string> labels;
    bool by_name = false;  // its labels name its values, rather than spell them
  };

  struct Axis {
    int size = 0;
    int stride = 1;
  };

  void AddAxis(const std::vector<YamlNode::Child>& members);
  void ReadValues();
  void ReadColumn(Column& column, std::size_t room) const;
  void Pin(const std::vector<Override>& overrides);
  void Unpin(const std::string& later);
  void SizeAxes(const YamlPlace& place);
  void DropRepeatedRows(int axis);
  void Exclude(const YamlNode& rule, std::vector<bool>& excluded) const;
  std::vector<bool> RowsMatching(const Column& column, const NodePtr& wanted) const;
  std::string LabelOf(const Column& column, const NodePtr& value) const;
  int Row(const Column& column, int combination) const;

  const Resolver& resolver_;
  NodePtr base_;
  std::vector<Column> columns_;
  std::vector<int> order_;  // in which the columns are assigned
  std::vector<Axis> axes_;
  std::vector<Override> last_words_;  // overrides of a part of what a swept path covers
  std::vector<SweptPath> paths_;
  std::vector<int> points_;  // each as an index among all the combinations
};

}  // namespace skyglean

#endif  // SKYGLEAN_SCENARIO_SWEEP_H_
