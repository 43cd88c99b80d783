#include "input/text/cells.h"

#include <GeographicLib/DMS.hpp>
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"

namespace skyglean::geo {
namespace {

constexpr std::size_t kMaxNumberBytes = 100;
constexpr std::size_t kLongestHeading = 200;

// Removes the separators from "12,345,678", or returns false if they do not group thousands.
bool Ungroup(std::string& whole, char separator) {
  const std::size_t first = whole.find(separator);
  if (first == std::string::npos) return true;
  if (first == 0 || first > 3 || whole[0] == '0' || (whole.size() - first) % 4 != 0) return false;
  for (std::size_t i = first; i < whole.size(); ++i) {
    if ((whole[i] == separator) != ((i - first) % 4 == 0)) return false;
  }
  std::erase(whole, separator);
  return true;
}

// GeographicLib 2.1 writes past an array if a colon follows the seconds, or the mark of them.
bool HasStrayColon(const std::string& angle) {
  const std::size_t colon = angle.rfind(':');
  if (colon == std::string::npos) return false;
  const std::string before =
      absl::StrReplaceAll(angle.substr(0, colon), {{"\u00B0", ":"}, {"\u00BA", ":"}, {"d", ":"}});
  return std::ranges::count(before, ':') > 1 ||
         before.find_first_not_of("0123456789.:+-NSEWnsew") != std::string::npos;
}

}  // namespace

std::string_view Trimmed(std::string_view text) {
  static constexpr std::array<std::string_view, 7> kBlanks = {" ",      "\t",     "\n",    "\u00A0",
                                                              "\u202F", "\u200B", "\uFEFF"};
  for (std::size_t size = 0; size != text.size();) {
    size = text.size();
    for (const std::string_view blank : kBlanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string PlainSpelling(std::string_view text) {
  text = Trimmed(text);
  if (text.starts_with('\'')) text.remove_prefix(1);
  if (text.size() > kMaxNumberBytes) return "";
  std::string plain(text);
  if (std::any_of(plain.begin(), plain.end(), [](char c) { return !absl::ascii_isascii(c); })) {
    absl::StrReplaceAll({{"\u2212", "-"},
                         {"\u2013", "-"},
                         {"\u00A0", " "},
                         {"\u202F", " "},
                         {"\u2009", " "},
                         {"\u2019", "'"}},
                        &plain);
  }
  return plain;
}

bool IsMissing(std::string_view cell) {
  if (cell.size() > 4) return false;
  const std::string word = absl::AsciiStrToLower(std::string(cell));
  return word.empty() || word == "na" || word == "n/a" || word == "#n/a" || word == "nan" ||
         word == "null" || word == "none" || word == "-";
}

std::string LettersOf(std::string_view text) {
  std::string letters;
  for (text = text.substr(0, kLongestHeading); !text.empty(); text.remove_prefix(1)) {
    if (absl::ascii_isalnum(text.front())) letters += absl::ascii_tolower(text.front());
    if (text.starts_with("\u00B5") || text.starts_with("\u03BC")) letters += 'u';  // micro
  }
  return letters;
}

std::optional<int> IndexOfHeading(const std::vector<std::string>& headings,
                                  const std::string& name) {
  auto found = std::ranges::find(headings, name);
  if (const std::string letters = LettersOf(name); found == headings.end() && !letters.empty()) {
    found = std::ranges::find(headings, letters, LettersOf);
  }
  if (found == headings.end()) return std::nullopt;
  return static_cast<int>(found - headings.begin());
}

std::pair<std::string_view, std::string_view> NumberAndUnit(std::string_view cell) {
  std::size_t size = cell.size();
  while (size > 0 && absl::ascii_isalpha(cell[size - 1])) --size;
  return {cell.substr(0, size), cell.substr(size)};
}

std::optional<double> ParseDecimal(std::string_view text, char mark) {
  std::string plain = PlainSpelling(text);
  const bool negative = plain.starts_with('-');
  if (negative || plain.starts_with('+')) plain.erase(0, 1);
  const std::size_t end = std::min(plain.find(mark), plain.size());
  std::string number = plain.substr(0, end);
  for (const char separator : {mark == '.' ? ',' : '.', ' ', '\''}) {
    if (!Ungroup(number, separator)) return std::nullopt;
  }
  if (end < plain.size()) number += '.' + plain.substr(end + 1);
  double value = 0;
  const char* last = number.data() + number.size();
  const auto [stop, error] = std::from_chars(number.data(), last, value);
  if (error != std::errc() || stop != last || !std::isfinite(value) || number.starts_with('-')) {
    return std::nullopt;
  }
  return negative ? 0 - value : value;
}

std::optional<double> ParseUngrouped(std::string_view text) {
  std::string plain = PlainSpelling(text);
  if (plain.find_first_of(" '") != std::string::npos) return std::nullopt;
  std::replace(plain.begin(), plain.end(), ',', '.');
  return ParseDecimal(plain);
}

std::optional<int> AsInteger(std::optional<double> value) {
  if (!value || !(std::abs(*value) < 1e9) || *value != std::floor(*value)) return std::nullopt;
  return static_cast<int>(*value);
}

char EvidentDecimalMark(std::string_view text) {
  if (text.find_first_of(".,") == std::string_view::npos) return 0;
  const bool point = ParseDecimal(text, '.').has_value();
  const bool comma = ParseDecimal(text, ',').has_value();
  if (point == comma) return 0;
  return point ? '.' : ',';
}

std::optional<double> ParseDegrees(std::string_view text, Axis axis) {
  if (const std::optional<double> degrees = ParseUngrouped(text)) return degrees;
  std::string plain = PlainSpelling(text);
  const bool marked = plain.find_first_of("NSEWnsew:") != std::string::npos ||
                      plain.find("\u00B0") != std::string::npos ||
                      plain.find("\u00BA") != std::string::npos;
  if (!marked) return std::nullopt;
  // A space between two digits is all that separates minutes from degrees in "47 18.5 N".
  for (std::size_t i = 1; i + 1 < plain.size(); ++i) {
    if (plain[i] == ' ' && absl::ascii_isdigit(plain[i - 1]) && absl::ascii_isdigit(plain[i + 1])) {
      plain[i] = ':';
    }
  }
  std::erase(plain, ' ');
  std::replace(plain.begin(), plain.end(), ',', '.');
  // GeographicLib would add up the parts of "47-18N".
  if (plain.find_first_of("+-", 1) != std::string::npos || HasStrayColon(plain))
    return std::nullopt;
  using GeographicLib::DMS;
  try {
    DMS::flag hemisphere = DMS::NONE;
    const double degrees = DMS::Decode(plain, hemisphere);
    const DMS::flag other = axis == Axis::kLatitude ? DMS::LONGITUDE : DMS::LATITUDE;
    if (hemisphere == other || !std::isfinite(degrees)) return std::nullopt;
    return degrees;
  } catch (const GeographicLib::GeographicErr&) {
    return std::nullopt;
  }
}

}  // namespace skyglean::geo
