#include "input/points/table_header.h"

#include <algorithm>
#include <optional>
#include <string>

#include "core/wording.h"
#include "input/points/column_choice.h"
#include "input/text/cells.h"

namespace skyglean::geo {
namespace {

constexpr std::size_t kMaxHeadings = 4096;

// Such a table need not have a header.
bool CoordinatesGoByNumber(const FileOptions& options) {
  int numbered = 0;
  for (const Column column : {Column::kLatitude, Column::kLongitude, Column::kX, Column::kY}) {
    const auto name = options.columns.find(column);
    if (name != options.columns.end() && ParseDecimal(name->second).value_or(0) >= 1) ++numbered;
  }
  return numbered == 2;
}

// How many of the two columns of coordinates hold a number in this row; -1 if it has no such
// columns.
int NumbersInHeader(const CsvReader::Cells& cells, const FileOptions& options) {
  if (cells.size() < 2 || cells.size() > kMaxHeadings) return -1;
  const bool by_number = CoordinatesGoByNumber(options);
  const ColumnChoice choice(by_number ? CsvReader::Cells(cells.size()) : cells, options);
  const std::optional<bool> degrees = choice.InDegrees();
  if (!degrees || !by_number) return degrees ? 0 : -1;
  const auto numbers = [&](Column column) {
    return IsCoordinate(cells[choice.Candidates(column).front()]) ? 1 : 0;
  };
  return *degrees ? numbers(Column::kLatitude) + numbers(Column::kLongitude)
                  : numbers(Column::kX) + numbers(Column::kY);
}

std::optional<CsvReader> OpenAtCoordinates(std::string_view text, const std::string& file,
                                           const FileOptions& options) {
  return CsvReader::Open(text, file, [&](const CsvReader::Cells& cells) {
    const int numbers = NumbersInHeader(cells, options);
    return numbers == 0 || numbers == 2;
  });
}

bool CouldBeHeader(const CsvReader::Cells& cells) {
  const auto is_word = [](const std::string& cell) { return !cell.empty() && !IsCoordinate(cell); };
  return cells.size() <= kMaxHeadings && std::ranges::count_if(cells, is_word) >= 2 &&
         std::ranges::none_of(cells, IsCoordinate);
}

// Loggers and spreadsheets may give the units in a row of their own, below the header.
void TakeUnitsRow(CsvReader& reader, CsvReader::Cells& headings) {
  CsvReader ahead = reader;
  if (!ahead.Next() || std::ranges::any_of(ahead.cells(), IsCoordinate)) return;
  CsvReader::Cells joined = headings;
  int units = 0;
  for (std::size_t i = 0; i < std::min(joined.size(), ahead.cells().size()); ++i) {
    const std::string& cell = ahead.cells()[i];
    const Heading heading = ReadHeading(joined[i]);
    const bool is_unit = UnitOf(heading.column, cell).has_value();
    const bool measured = UnitOf(heading.column, "m") || UnitOf(heading.column, "deg");
    if (measured && !is_unit && !LettersOf(cell).empty()) return;
    units += is_unit || cell.find("\u00B0") != std::string::npos ? 1 : 0;
    if (is_unit && !heading.unit) joined[i] += " (" + cell + ")";
  }
  if (units == 0) return;
  reader = ahead;
  headings = joined;
}

}  // namespace

bool IsCoordinate(std::string_view cell) {
  return ParseDecimal(cell) || ParseDegrees(cell, Axis::kLatitude) ||
         ParseDegrees(cell, Axis::kLongitude);
}

bool IsPointTable(std::string_view text, const FileOptions& options) {
  return OpenAtCoordinates(text, "", options).has_value();
}

TableHeader FindTableHeader(std::string_view text, const FileOptions& options,
                            const PointRows& points) {
  const std::string_view content = Trimmed(text);
  if (content.empty()) points.Fail(0, "the file is empty");
  std::optional<CsvReader> reader = OpenAtCoordinates(text, points.file, options);
  if (reader && NumbersInHeader(reader->cells(), options) == 2) {
    points.Warn(reader->line(), "there is no header, so the table is read from this row on");
    return {*reader, CsvReader::Cells(reader->cells().size()), reader->line(), true};
  }
  if (!reader) reader = CsvReader::Open(text, points.file, CouldBeHeader);
  if (!reader) {
    points.Fail(1,
                "no header row names the coordinates; add one with lat and lon for degrees, or x "
                "and y for metres, or give the columns' numbers, as in columns: {latitude: 1, "
                "longitude: 2}. The file begins " +
                    InQuotes(content.substr(0, content.find('\n'))));
  }
  TableHeader header{*reader, reader->cells(), reader->line()};
  TakeUnitsRow(header.reader, header.headings);
  return header;
}

}  // namespace skyglean::geo
