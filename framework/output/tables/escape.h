// Keeps a user's text plain text in each output language.
#ifndef SKYGLEAN_OUTPUT_TABLES_ESCAPE_H_
#define SKYGLEAN_OUTPUT_TABLES_ESCAPE_H_

#include <string>
#include <string_view>

namespace skyglean {

// Control characters become spaces, so that text can neither break a line nor steer a terminal.
std::string OneLine(std::string_view text);

// Quoted if need be. Text that a spreadsheet would take for a formula gets an apostrophe in front;
// numbers do not.
std::string CsvField(std::string_view text);

// With its quotes.
std::string JsonString(std::string_view text);
// Exact, or null if it is not finite.
std::string JsonNumber(double value);

// One word of a shell command, quoted if need be.
std::string ShellWord(std::string_view text);

std::string EscapeMarkdown(std::string_view text);
std::string EscapeLatex(std::string_view text);
// For content and for quoted attributes.
std::string EscapeHtml(std::string_view text);

}  // namespace skyglean

#endif  // SKYGLEAN_OUTPUT_TABLES_ESCAPE_H_
