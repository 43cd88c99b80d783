#include "input/points/point_table.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/wording.h"
#include "input/text/cells.h"

namespace skyglean::geo {
namespace {

// 1 for east or north, -1 for west or south, and 0 for anything else.
int HemisphereSign(std::string_view cell, int axis) {
  if (cell.empty() || cell.size() > 5) return 0;
  const std::string word = absl::AsciiStrToLower(std::string(cell));
  const auto is = [&](std::string_view name) { return word == name || word == name.substr(0, 1); };
  return is(axis == 0 ? "east" : "north") ? 1 : is(axis == 0 ? "west" : "south") ? -1 : 0;
}

// Such as "N/S", "lat_dir" and "GPSLatitudeRef".
bool MayNameHemisphere(const std::string& heading, int axis) {
  const std::string word = LettersOf(heading);
  return word.starts_with(axis == 0 ? "ew" : "ns") || word.find("hemi") != std::string::npos ||
         word.find(axis == 0 ? "lon" : "lat") != std::string::npos;
}

enum class Summary { kNone, kSum, kMean };

Summary SummaryNamedIn(const CsvReader::Cells& cells) {
  for (const std::string& cell : cells) {
    if (cell.size() > 12 || cell.empty() || !absl::ascii_isalpha(cell[0])) continue;
    const std::string word = LettersOf(cell);
    if (word == "total" || word == "totals" || word == "grandtotal" || word == "sum") {
      return Summary::kSum;
    }
    if (word == "average" || word == "mean") return Summary::kMean;
  }
  return Summary::kNone;
}

// Half a unit in the last place that the cell shows.
double RoundingOf(std::string_view cell) {
  const std::size_t mark = cell.find_last_of(".,");
  const std::size_t decimals = mark == std::string_view::npos ? 0 : cell.size() - mark - 1;
  return 0.5 * std::pow(10.0, -static_cast<double>(std::min<std::size_t>(decimals, 6)));
}

}  // namespace

PointTable::PointTable(std::string_view text, const FileOptions& options, PointRows& points)
    : PointTable(FindTableHeader(text, options, points), options, points) {}

PointTable::PointTable(TableHeader header, const FileOptions& options, PointRows& points)
    : reader_(std::move(header.reader)),
      options_(options),
      points_(points),
      columns_(std::move(header.headings), options),
      header_line_(header.line),
      at_unread_row_(header.is_row) {
  columns_.DoubtKeys(header_line_, points);
  const std::optional<bool> degrees = columns_.InDegrees();
  if (!degrees) {
    std::vector<std::string> headings;
    headings.reserve(columns_.size());
    for (int index = 0; index < columns_.size(); ++index)
      headings.push_back(columns_.Quoted(index));
    points.Doubt(header_line_,
                 "no header row names the coordinates; set columns.latitude and columns.longitude "
                 "for degrees, or columns.x and columns.y for metres, to " +
                     Alternatives(headings));
    return;
  }
  points.geographic = *degrees;
  const Column east = *degrees ? Column::kLongitude : Column::kX;
  const Column north = *degrees ? Column::kLatitude : Column::kY;
  y_ = columns_.Find(north, header_line_, points);
  x_ = columns_.Find(east, header_line_, points);
  // A coordinate system has its own unit, which a heading at most repeats.
  if (*degrees || options.crs.empty()) {
    units_ = {columns_.Meaning(x_, east).unit.value_or(1),
              columns_.Meaning(y_, north).unit.value_or(1)};
  }
  if (*degrees) FindHemispheres();
}

// GPS loggers give the hemisphere in a column of its own. It goes by its heading, or by following
// its coordinate where the other one's does too.
void PointTable::FindHemispheres() {
  constexpr int kSampledRows = 200;
  const auto holds_hemispheres = [&](int column, int axis) {
    if (column >= columns_.size() || !columns_.IsFree(column)) return false;
    PointTable ahead = *this;
    bool any = false;
    for (int row = 0; row < kSampledRows && ahead.SkimRow(); ++row) {
      if (IsMissing(ahead.Cell(column))) continue;
      if (HemisphereSign(ahead.Cell(column), axis) == 0) return false;
      any = true;
    }
    return any;
  };
  if (holds_hemispheres(x_ + 1, 0) && holds_hemispheres(y_ + 1, 1)) hemispheres_ = {x_ + 1, y_ + 1};
  for (const int axis : {1, 0}) {
    for (int column = 0; column < columns_.size() && hemispheres_[axis] == kNoColumn; ++column) {
      if (MayNameHemisphere(columns_.heading(column), axis) && holds_hemispheres(column, axis)) {
        hemispheres_[axis] = column;
      }
    }
  }
}

int PointTable::width() const {
  return std::min(columns_.size(), static_cast<int>(reader_.cells().size()));
}

void PointTable::FailCell(int column, const std::string& expected) const {
  const std::string heading = "column " + columns_.Quoted(column);
  if (IsMissing(Cell(column))) {
    const std::string shown = Cell(column).empty() ? "" : " (" + InQuotes(Cell(column)) + ")";
    points_.Fail(line(),
                 absl::StrCat(heading, " has no value", shown, "; fill it in, or remove the row"));
  }
  points_.Fail(line(), absl::StrCat(heading, " holds ", InQuotes(Cell(column)), ", which is not ",
                                    expected));
}

bool PointTable::SkimRow() { return std::exchange(at_unread_row_, false) || reader_.Next(); }

bool PointTable::NextRow() {
  while (true) {
    const bool found = SkimRow();
    WarnOfCommentedRow();
    if (!found) return false;
    if (reader_.IsWiderThan(columns_.size())) {
      points_.Fail(line(), absl::StrCat("the row has ", reader_.cells().size(),
                                        " cells and the header ", columns_.size(),
                                        "; put quotes around any value that holds the delimiter, "
                                        "such as a number with a decimal comma"));
    }
    if (!IsTotalsRow()) return true;
    points_.Warn(line(), "this row sums up the others, and is left out");
  }
}

void PointTable::WarnOfCommentedRow() {
  for (const CsvReader::Comment& comment : reader_.comments()) {
    if (warned_of_comment_) return;
    const auto has_position = [&](const CsvReader::Cells& cells) {
      return std::max(x_, y_) < std::ssize(cells) && IsCoordinate(cells[x_]) &&
             IsCoordinate(cells[y_]);
    };
    const std::string_view row = Trimmed(comment.text.substr(1));
    const std::optional<CsvReader> read = CsvReader::Open(row, points_.file, has_position);
    if (!read || read->delimiter() != reader_.delimiter()) continue;
    points_.Warn(comment.line, "the row " + InQuotes(comment.text) +
                                   " is left out as a comment; if it is none, put its first cell "
                                   "in quotes");
    warned_of_comment_ = true;
  }
}

// A site may well be called "Total", so the row must also be among the last, and lack a position of
// its own.
bool PointTable::IsTotalsRow() const {
  constexpr int kMostSummaryRows = 3;
  const Summary summary = SummaryNamedIn(reader_.cells());
  if (summary == Summary::kNone || points_.rows.empty()) return false;
  CsvReader ahead = reader_;
  for (int later = 1; ahead.Next(); ++later) {
    if (later == kMostSummaryRows || SummaryNamedIn(ahead.cells()) == Summary::kNone) return false;
  }
  const auto has_digit = [&](int column) {
    return std::ranges::any_of(Cell(column), absl::ascii_isdigit);
  };
  if (!has_digit(x_) || !has_digit(y_)) return true;
  const auto count = static_cast<double>(points_.rows.size());
  const auto sums_up = [&](int axis) {
    double sum = 0;
    for (const PointRow& row : points_.rows) sum += axis == 0 ? row.position.x : row.position.y;
    const double rounding = count > 1 ? RoundingOf(Cell(axis == 0 ? x_ : y_)) * units_[axis] : 0;
    return std::abs(Coordinate(axis) - (summary == Summary::kSum ? sum : sum / count)) <= rounding;
  };
  return sums_up(0) && sums_up(1);
}

// "1,234" alone could be either. The other numbers of the file, or its delimiter, may tell.
void PointTable::FindDecimalMark(std::initializer_list<int> others) {
  std::vector<int> columns = others;
  columns.insert(columns.end(), {x_, y_});
  for (PointTable ahead = *this; ahead.SkimRow();) {
    for (const int column : columns) marks_.Note(ahead.Cell(column));
  }
}

PointTable::Amount PointTable::Number(int column, Column meaning) const {
  const auto [cell, word] = NumberAndUnit(Cell(column));
  const std::optional<double> unit = word.empty() ? std::nullopt : UnitOf(meaning, word);
  if (!word.empty() && !unit) FailCell(column, "a number");
  const auto [value, doubt] = marks_.Read(
      cell, marks_.mixed() ? std::nullopt : std::optional(reader_.usual_decimal_mark()));
  if (value) return {*value, unit};
  if (doubt.empty()) FailCell(column, "a number");
  points_.Fail(line(), absl::StrCat("column ", columns_.Quoted(column), " holds ", InQuotes(cell),
                                    ", ", doubt));
}

double PointTable::Length(int column, double unit) const {
  const Amount amount = Number(column, Column::kX);
  return amount.value * amount.unit.value_or(unit);
}

double PointTable::Coordinate(int axis) const {
  const int column = axis == 0 ? x_ : y_;
  if (!points_.geographic) {
    return options_.crs.empty() ? Length(column, units_[axis]) : Number(column, Column::kX).value;
  }
  std::optional<double> degrees =
      ParseDegrees(Cell(column), axis == 0 ? Axis::kLongitude : Axis::kLatitude);
  const auto [number, word] = NumberAndUnit(Cell(column));
  if (!degrees && UnitOf(Column::kLatitude, word) == units_[axis]) degrees = ParseUngrouped(number);
  if (!degrees) FailCell(column, axis == 0 ? "a longitude in degrees" : "a latitude in degrees");
  if (HemisphereSign(Cell(hemispheres_[axis]), axis) < 0) degrees = -std::abs(*degrees);
  // Dividing by a power of ten gives the very number that the degrees would have been read as.
  return units_[axis] < 1 ? *degrees / std::round(1 / units_[axis]) : *degrees * units_[axis];
}

PointRow PointTable::Located() const {
  PointRow row{.number = line()};
  row.position.y = Coordinate(1);
  row.position.x = Coordinate(0);
  return row;
}

// GIS programs write longitude and latitude under X and Y.
void PointTable::DoubtDegreesAsMetres() const {
  const auto bare = [&](int column) {
    return columns_.heading(column).size() == 1 && columns_.IsFree(column);
  };
  const bool told = !options_.crs.empty() || options_.units.contains(Column::kX);
  if (points_.geographic || points_.rows.empty() || told || !bare(x_) || !bare(y_)) return;
  const Position first = points_.rows.front().position;
  double spread = 0;
  for (const PointRow& row : points_.rows) {
    spread = std::max(spread, GroundDistance(first, row.position));
  }
  if (spread == 0 || spread >= 1 || std::abs(first.x) > 180 || std::abs(first.y) > 90) return;
  points_.Doubt(0,
                "as metres, x and y would put every row within 1 m of the first; if they are "
                "degrees, name them lon and lat or set crs: EPSG:4326, and if not, set "
                "units.length");
}

}  // namespace skyglean::geo
