#ifndef SKYGLEAN_INPUT_POINTS_COLUMN_CHOICE_H_
#define SKYGLEAN_INPUT_POINTS_COLUMN_CHOICE_H_

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "input/points/columns.h"
#include "input/points/file_options.h"
#include "input/points/point_rows.h"

namespace skyglean::geo {

inline constexpr int kNoColumn = -1;

// Which of a table's columns holds what, by the user's keys and else by the headings.
class ColumnChoice {
 public:
  // `options` must outlive it.
  ColumnChoice(std::vector<std::string> headings, const FileOptions& options);

  // All that could be this column, the best first.
  std::vector<int> Candidates(Column column) const;
  // The best, or kNoColumn. Two that are equally good are a doubt at that line.
  int Find(Column column, int line, PointRows& points) const;
  // A doubt for each key that names a column which is not there.
  void DoubtKeys(int line, PointRows& points) const;

  // Whether the coordinates are latitude and longitude; unset if there are none.
  std::optional<bool> InDegrees() const;

  bool IsNamed(Column column) const { return options_.columns.contains(column); }
  // Whether no key names or ignores this column.
  bool IsFree(int index) const { return !settled_[index]; }
  // The column whose heading has these letters after any group's name, or kNoColumn.
  int Field(std::string_view letters) const;

  // With the unit from the user's key, if there is one.
  Heading Meaning(int index, Column column) const;
  int size() const { return static_cast<int>(headings_.size()); }
  const std::string& heading(int index) const { return headings_[index]; }
  std::string Quoted(int index) const;

 private:
  int IndexOf(const std::string& name) const;
  std::optional<int> PairRank(Column first, Column second) const;

  std::vector<std::string> headings_;
  const FileOptions& options_;
  std::vector<Heading> meanings_;
  std::vector<bool> settled_;
  std::map<Column, int> named_;
};

// The columns that describe a site, apart from its position.
struct SiteColumns {
  int id = kNoColumn;
  bool id_is_required = false;  // if not, it counts only if each site has its own
  int name = kNoColumn;
  int devices = kNoColumn;
};
SiteColumns FindSiteColumns(const ColumnChoice& choice, int line, PointRows& points);

// Warns of columns that look as if they were meant to be read. `filled` tells which have a value.
void WarnOfIgnoredColumns(const ColumnChoice& choice, const SiteColumns& used,
                          const std::vector<bool>& filled, const PointRows& points);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_POINTS_COLUMN_CHOICE_H_
