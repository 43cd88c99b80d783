#include "tables/escape.h"

#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "tables/numbers.h"

namespace skyglean {

std::string OneLine(std::string_view text) {
  std::string line(text);
  for (char& c : line) {
    if (absl::ascii_iscntrl(c)) c = ' ';
  }
  return line;
}

std::string CsvField(std::string_view text) {
  std::string field(text);
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  const bool formula = first != std::string_view::npos &&
                       std::string_view("=+-@").find(text[first]) != std::string_view::npos;
  if (formula && !ParseNumber(text)) field.insert(0, "'");
  // Spreadsheets in some locales also split at semicolons and tabs.
  if (field.find_first_of(",;\"\t\r\n") == std::string::npos) return field;
  return absl::StrCat("\"", absl::StrReplaceAll(field, {{"\"", "\"\""}}), "\"");
}

std::string JsonString(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (absl::ascii_iscntrl(c)) {
      absl::StrAppendFormat(&quoted, "\\u%04x", c);
      continue;
    }
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

std::string JsonNumber(double value) { return std::isfinite(value) ? ExactNumber(value) : "null"; }

std::string EscapeMarkdown(std::string_view text) {
  std::string escaped;
  for (const char c : OneLine(text)) {
    if (std::string_view("\\`*_[]<>|&~$#").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

std::string EscapeLatex(std::string_view text) {
  // The default font encoding has no straight quotes outside the typewriter face. Brackets and
  // stars are braced because the \\ that ends a row would take them for its arguments.
  return absl::StrReplaceAll(OneLine(text), {{"\\", "\\textbackslash{}"},
                                             {"{", "\\{"},
                                             {"}", "\\}"},
                                             {"$", "\\$"},
                                             {"&", "\\&"},
                                             {"#", "\\#"},
                                             {"%", "\\%"},
                                             {"_", "\\_"},
                                             {"^", "\\textasciicircum{}"},
                                             {"~", "\\textasciitilde{}"},
                                             {"<", "\\textless{}"},
                                             {">", "\\textgreater{}"},
                                             {"|", "\\textbar{}"},
                                             {"\"", "\\texttt{\\char34}"},
                                             {"`", "\\texttt{\\char18}"},
                                             {"[", "{[}"},
                                             {"*", "{*}"},
                                             {"--", "-{}-{}"},
                                             {"±", "$\\pm$"},
                                             {"≥", "$\\geq$"},
                                             {"≤", "$\\leq$"},
                                             {"×", "$\\times$"}});
}

std::string EscapeHtml(std::string_view text) {
  return absl::StrReplaceAll(
      OneLine(text),
      {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}});
}

}  // namespace skyglean
