// A table with a position in each row: what lists of sites and flight logs have in common.
#ifndef SKYGLEAN_INPUT_POINTS_POINT_TABLE_H_
#define SKYGLEAN_INPUT_POINTS_POINT_TABLE_H_

#include <array>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "input/points/column_choice.h"
#include "input/points/file_options.h"
#include "input/points/point_rows.h"
#include "input/points/table_header.h"
#include "input/text/csv_reader.h"
#include "input/text/decimal_marks.h"

namespace skyglean::geo {

// A copy goes on from the same row. Its functions throw InputError.
class PointTable {
 public:
  // Finds the header and the coordinates. If there are none, that is a doubt in `points`. All three
  // arguments must outlive the table.
  PointTable(std::string_view text, const FileOptions& options, PointRows& points);

  const ColumnChoice& columns() const { return columns_; }
  bool has_coordinates() const { return x_ != kNoColumn; }
  int x() const { return x_; }  // the column of the longitude, or of the distance east
  int y() const { return y_; }
  int line() const { return reader_.line(); }
  int header_line() const { return header_line_; }

  // Looks through all rows for the decimal mark of the coordinates and of these columns.
  void FindDecimalMark(std::initializer_list<int> others);
  // Moves to the next row, past any totals.
  bool NextRow();
  // The same without checks or notices, for a first look at the values.
  bool SkimRow();

  // The columns that this row has cells for. Any other cell, and that of kNoColumn, is empty.
  int width() const;
  std::string_view Cell(int column) const { return reader_.Cell(column); }
  struct Amount {
    double value = 0;
    std::optional<double> unit;  // that the cell itself names
  };
  Amount Number(int column, Column meaning) const;
  // In metres. `unit` is that of cells which name none.
  double Length(int column, double unit) const;
  void SetAngleUnit(double degrees) { units_ = {degrees, degrees}; }
  PointRow Located() const;

  [[noreturn]] void FailCell(int column, const std::string& expected) const;
  // Call it after the last row.
  void DoubtDegreesAsMetres() const;

 private:
  PointTable(TableHeader header, const FileOptions& options, PointRows& points);

  void FindHemispheres();
  double Coordinate(int axis) const;
  bool IsTotalsRow() const;
  void WarnOfCommentedRow();

  CsvReader reader_;
  const FileOptions& options_;
  PointRows& points_;
  ColumnChoice columns_;
  int header_line_ = 0;
  bool at_unread_row_ = false;
  int x_ = kNoColumn;
  int y_ = kNoColumn;
  std::array<int, 2> hemispheres_ = {kNoColumn, kNoColumn};  // the columns of E or W, and N or S
  std::array<double, 2> units_ = {1, 1};
  DecimalMarks marks_;
  bool warned_of_comment_ = false;
};

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_POINTS_POINT_TABLE_H_
