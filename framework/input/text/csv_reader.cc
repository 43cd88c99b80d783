#include "input/text/csv_reader.h"

#include <algorithm>
#include <array>
#include <utility>

#include "input/text/cells.h"
#include "skyglean/error.h"

namespace skyglean::geo {
namespace {

constexpr int kMaxTitleLines = 100;
constexpr std::size_t kMaxHeaderBytes = 1 << 16;
constexpr std::size_t kMaxColumns = 1 << 16;
constexpr std::size_t kMostKeptComments = 100;
constexpr std::array<char, 5> kDelimiters = {',', ';', '\t', '|', ' '};

std::string_view AfterLine(std::string_view text) {
  const std::size_t end = text.find('\n');
  return end == std::string_view::npos ? std::string_view() : text.substr(end + 1);
}

// "#7" may be a site's name, so it takes a space, a second # or a line that is not a row.
bool IsComment(std::string_view text, char delimiter) {
  if (!text.starts_with('#')) return false;
  const std::string_view line = text.substr(0, text.find('\n'));
  return line.starts_with("# ") || line.starts_with("##") ||
         line.find(delimiter) == std::string_view::npos;
}

// As under the header of a printed or pasted table, or "(2 rows)" as psql ends one.
bool IsRuledLine(std::string_view text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  if (line.starts_with('(') && (line.ends_with(" rows)") || line.ends_with(" row)"))) {
    return line.find_first_not_of("(0123456789") == line.rfind(' ');
  }
  return line.starts_with("```") ||
         (line.find_first_not_of("-=+|:,; \t") == std::string_view::npos &&
          line.find_first_of("-=") != std::string_view::npos);
}

}  // namespace

CsvReader::CsvReader(std::string_view text, std::string file, char delimiter, int line)
    : rest_(text), file_(std::move(file)), delimiter_(delimiter), next_line_(line) {}

std::optional<CsvReader> CsvReader::Open(std::string_view text, const std::string& file,
                                         const std::function<bool(const Cells&)>& is_header) {
  // NumPy and MATLAB write the header as a comment; but one may also describe a header below it.
  for (const bool commented : {false, true}) {
    for (const char delimiter : kDelimiters) {
      std::string_view rest = text;
      for (int line = 1; line <= kMaxTitleLines && !rest.empty(); ++line, rest = AfterLine(rest)) {
        if ((rest.starts_with("# ") || rest.starts_with("% ")) != commented) continue;
        const std::string_view start = rest.substr(commented ? 2 : 0);
        CsvReader probe(start.substr(0, kMaxHeaderBytes - 1), file, delimiter, line);
        if (!probe.ReadHeader() || !is_header(probe.cells_)) continue;
        CsvReader reader(start, file, delimiter, line);
        if (!reader.ReadHeader()) continue;
        if (commented) reader.TakeDelimiterFromRows();
        return reader;
      }
    }
  }
  return std::nullopt;
}

bool CsvReader::ReadHeader() {
  if (!ReadRow()) return false;
  if (delimiter_ != ' ') return true;
  Cells headings;
  for (std::string& cell : cells_) {
    const bool unit = !headings.empty() && (cell.starts_with('(') || cell.starts_with('['));
    if (unit) headings.back() += " " + cell;
    if (!unit && !cell.empty()) headings.push_back(std::move(cell));
  }
  cells_ = std::move(headings);
  return true;
}

void CsvReader::TakeDelimiterFromRows() {
  const auto cells_with = [&](char delimiter) {
    CsvReader rows(rest_, file_, delimiter, next_line_);
    return rows.Next() ? rows.cells_.size() : 0;
  };
  if (cells_with(delimiter_) != 1) return;
  for (const char delimiter : kDelimiters) {
    if (cells_with(delimiter) < cells_.size()) continue;
    delimiter_ = delimiter;
    return;
  }
}

bool CsvReader::Next() {
  comments_.clear();
  while (!rest_.empty()) {
    const bool comment = IsComment(rest_, delimiter_);
    if (comment && comments_.size() < kMostKeptComments) {
      comments_.push_back({next_line_, rest_.substr(0, rest_.find('\n'))});
    }
    if (comment || IsRuledLine(rest_)) {
      rest_ = AfterLine(rest_);
      ++next_line_;
      continue;
    }
    if (!ReadRow()) {
      throw InputError({file_, line_}, "a quote opens in this row and is never closed");
    }
    const auto filled = [](const std::string& cell) { return !cell.empty(); };
    if (std::any_of(cells_.begin(), cells_.end(), filled)) return true;
  }
  return false;
}

std::string_view CsvReader::Cell(std::ptrdiff_t column) const {
  return column >= 0 && column < std::ssize(cells_) ? cells_[column] : std::string_view();
}

bool CsvReader::IsWiderThan(std::size_t columns) const {
  for (std::size_t i = columns; i < cells_.size(); ++i) {
    if (!cells_[i].empty()) return true;
  }
  return false;
}

bool CsvReader::ReadRow() {
  cells_.clear();
  line_ = next_line_++;
  const std::string ends = delimiter_ == ' ' ? " \t\n" : std::string{delimiter_, '\n'};
  const std::string_view blanks = delimiter_ == '\t' ? " " : " \t";
  while (true) {
    if (cells_.size() == kMaxColumns) {
      throw InputError({file_, line_}, "the row has more than 65536 cells");
    }
    rest_.remove_prefix(std::min(rest_.find_first_not_of(blanks), rest_.size()));
    if (rest_.starts_with("=\"")) rest_.remove_prefix(1);  // how Excel is made to keep text as text
    std::string cell;
    if (rest_.starts_with('"') && !ReadQuoted(cell)) return false;
    const std::size_t end = std::min(rest_.find_first_of(ends), rest_.size());
    cell += rest_.substr(0, end);
    cells_.emplace_back(Trimmed(cell));
    const bool last = end == rest_.size() || rest_[end] == '\n';
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    if (last) return true;
  }
}

bool CsvReader::ReadQuoted(std::string& cell) {
  while (true) {
    const std::size_t close = rest_.find('"', 1);
    if (close == std::string_view::npos) return false;
    cell += rest_.substr(1, close - 1);
    rest_.remove_prefix(close + 1);
    if (!rest_.starts_with('"')) break;
    cell += '"';
  }
  const auto breaks = std::count(cell.begin(), cell.end(), '\n');
  next_line_ += static_cast<int>(breaks);
  // A stray quote would pair with the next one, and swallow the rows between them.
  const std::size_t after = rest_.find_first_not_of(' ');
  return breaks == 0 || after == std::string_view::npos || rest_[after] == delimiter_ ||
         rest_[after] == '\n' || (delimiter_ == ' ' && after > 0);
}

}  // namespace skyglean::geo
