// Pieces of text for people to read.
#ifndef SKYGLEAN_OUTPUT_TABLES_WORDS_H_
#define SKYGLEAN_OUTPUT_TABLES_WORDS_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace skyglean {

// "a, b and c".
std::string ListInWords(std::vector<std::string> items);

// Of UTF-8, in which a character may take several bytes.
std::size_t CountCharacters(std::string_view text);

}  // namespace skyglean

#endif  // SKYGLEAN_OUTPUT_TABLES_WORDS_H_
