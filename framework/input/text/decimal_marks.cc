#include "input/text/decimal_marks.h"

#include "absl/strings/str_cat.h"
#include "input/text/cells.h"

namespace skyglean::geo {

void DecimalMarks::Note(std::string_view cell) {
  const char mark = EvidentDecimalMark(NumberAndUnit(cell).first);
  point_ = point_ || mark == '.';
  comma_ = comma_ || mark == ',';
}

char DecimalMarks::evident() const {
  if (point_ == comma_) return 0;
  return point_ ? '.' : ',';
}

DecimalMarks::Reading DecimalMarks::Read(std::string_view text, std::optional<char> usual) const {
  const std::optional<double> with_point = ParseDecimal(text, '.');
  const std::optional<double> with_comma = ParseDecimal(text, ',');
  if (!with_point || !with_comma || *with_point == *with_comma) {
    return {with_point ? with_point : with_comma};
  }
  char mark = evident();
  if (mark == 0 && usual && text.find(*usual) != std::string_view::npos) mark = *usual;
  if (mark != 0) return {mark == '.' ? with_point : with_comma};
  return {.doubt = absl::StrCat("which could be ", *with_point, " or ", *with_comma,
                                "; remove the thousands separator, or add a fourth decimal")};
}

}  // namespace skyglean::geo
