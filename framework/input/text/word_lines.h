#ifndef SKYGLEAN_INPUT_TEXT_WORD_LINES_H_
#define SKYGLEAN_INPUT_TEXT_WORD_LINES_H_

#include <algorithm>
#include <string_view>
#include <vector>

#include "input/text/cells.h"

namespace skyglean::geo {

// Walks through the lines of a text that hold more than blanks and a # comment.
class WordLines {
 public:
  explicit WordLines(std::string_view text) : rest_(text) {}

  bool Next() {
    while (!rest_.empty()) {
      const std::size_t end = std::min(rest_.find('\n'), rest_.size());
      const std::string_view whole = rest_.substr(0, end);
      rest_.remove_prefix(std::min(end + 1, rest_.size()));
      ++number_;
      line_ = Trimmed(whole.substr(0, whole.find('#')));
      if (!line_.empty()) return true;
    }
    return false;
  }

  // At most a hundred, which is more than any valid line has.
  std::vector<std::string_view> Words() const {
    std::vector<std::string_view> words;
    for (std::string_view rest = line_; !rest.empty() && words.size() < 100;) {
      const std::size_t end = std::min(rest.find_first_of(" \t"), rest.size());
      words.push_back(rest.substr(0, end));
      rest = Trimmed(rest.substr(end));
    }
    return words;
  }

  std::string_view line() const { return line_; }
  int number() const { return number_; }

 private:
  std::string_view rest_;
  std::string_view line_;
  int number_ = 0;
};

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_TEXT_WORD_LINES_H_
