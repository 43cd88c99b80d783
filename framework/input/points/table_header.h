// Finds the row that names the coordinates of a table, below any titles.
#ifndef SKYGLEAN_INPUT_POINTS_TABLE_HEADER_H_
#define SKYGLEAN_INPUT_POINTS_TABLE_HEADER_H_

#include <string_view>

#include "input/points/file_options.h"
#include "input/points/point_rows.h"
#include "input/text/csv_reader.h"

namespace skyglean::geo {

struct TableHeader {
  CsvReader reader;  // goes on with the first row
  CsvReader::Cells headings;
  int line = 0;
  bool is_row = false;  // the table has no header, and the reader is already at its first row
};

// `text` must outlive the header. Throws InputError.
TableHeader FindTableHeader(std::string_view text, const FileOptions& options,
                            const PointRows& points);

// Whether the text has a header that names the coordinates.
bool IsPointTable(std::string_view text, const FileOptions& options);

// Whether the cell holds a number or an angle.
bool IsCoordinate(std::string_view cell);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_POINTS_TABLE_HEADER_H_
