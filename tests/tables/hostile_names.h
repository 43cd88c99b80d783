#ifndef SKYGLEAN_TESTS_TABLES_HOSTILE_NAMES_H_
#define SKYGLEAN_TESTS_TABLES_HOSTILE_NAMES_H_

#include <array>

namespace skyglean::test {

// Names that mean something in HTML, gnuplot, LaTeX, Markdown or a spreadsheet.
inline constexpr auto kHostileNames = std::to_array<const char*>({
    "<script>x()</script>",
    "`touch ran`",
    "''`touch ran`\"; '",
    "a_b^c %s 5% @name",
    "=1+1",
    "[x] \\ {$&#x41;~|} \\",
});

}  // namespace skyglean::test

#endif  // SKYGLEAN_TESTS_TABLES_HOSTILE_NAMES_H_
