#ifndef SKYGLEAN_INPUT_TEXT_CSV_READER_H_
#define SKYGLEAN_INPUT_TEXT_CSV_READER_H_

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace skyglean::geo {

// Splits a table into rows. A copy goes on from the same place.
class CsvReader {
 public:
  using Cells = std::vector<std::string>;

  // Finds the delimiter and the header row together, below any titles. `text` must outlive the
  // reader.
  static std::optional<CsvReader> Open(std::string_view text, const std::string& file,
                                       const std::function<bool(const Cells&)>& is_header);

  // Moves to the next row that is not empty, a comment or a ruled line. Throws InputError.
  bool Next();

  // Trimmed and unquoted. After Open, the header's.
  const Cells& cells() const { return cells_; }
  // Empty if the row has no such cell.
  std::string_view Cell(std::ptrdiff_t column) const;
  // Whether the row has a value beyond so many columns.
  bool IsWiderThan(std::size_t columns) const;
  int line() const { return line_; }
  char delimiter() const { return delimiter_; }
  // Spreadsheets divide cells by semicolons where the comma is taken.
  char usual_decimal_mark() const { return delimiter_ == ';' ? ',' : '.'; }
  // The comments that Next last passed over.
  struct Comment {
    int line = 0;
    std::string_view text;
  };
  const std::vector<Comment>& comments() const { return comments_; }

 private:
  CsvReader(std::string_view text, std::string file, char delimiter, int line);

  // Reads the header, which this reader starts at.
  bool ReadHeader();
  // A header that is a comment need not be divided as the rows are.
  void TakeDelimiterFromRows();
  // Both return false if a quote is never closed.
  bool ReadRow();
  bool ReadQuoted(std::string& cell);

  std::string_view rest_;
  std::string file_;
  char delimiter_;  // a space stands for any run of blanks
  int next_line_;
  int line_ = 0;
  Cells cells_;
  std::vector<Comment> comments_;
};

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_TEXT_CSV_READER_H_
