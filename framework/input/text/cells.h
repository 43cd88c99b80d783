// Numbers and angles, as people and spreadsheets write them.
#ifndef SKYGLEAN_INPUT_TEXT_CELLS_H_
#define SKYGLEAN_INPUT_TEXT_CELLS_H_

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace skyglean::geo {

// Without the white space around it, no-break spaces included.
std::string_view Trimmed(std::string_view text);

// With plain signs and spaces, and without what keeps a spreadsheet from reading it as a number.
// Empty if it is too long for one.
std::string PlainSpelling(std::string_view text);

// Whether the cell is empty, or says that there is no value, as "NA" does.
bool IsMissing(std::string_view cell);

// The letters and digits of a heading, in lower case.
std::string LettersOf(std::string_view text);

// The heading that is `name`, or else the first with the same letters.
std::optional<int> IndexOfHeading(const std::vector<std::string>& headings,
                                  const std::string& name);

// "12 ft" is the number "12 " and the unit "ft".
std::pair<std::string_view, std::string_view> NumberAndUnit(std::string_view cell);

// A finite number whose decimal mark, if any, is `mark`. The other mark, a space or an apostrophe
// may group thousands.
std::optional<double> ParseDecimal(std::string_view text, char mark = '.');

// The same with either mark, where no number has its thousands grouped.
std::optional<double> ParseUngrouped(std::string_view text);

// Set if the value is a whole number of at most nine digits.
std::optional<int> AsInteger(std::optional<double> value);

// The decimal mark that this number must have; 0 if it does not show one, as "12" and "1,234" do.
char EvidentDecimalMark(std::string_view text);

enum class Axis { kLatitude, kLongitude };

// Decimal degrees, or degrees, minutes and seconds with a hemisphere.
std::optional<double> ParseDegrees(std::string_view text, Axis axis);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_TEXT_CELLS_H_
