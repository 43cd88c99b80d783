#ifndef SKYGLEAN_INPUT_TEXT_DECIMAL_MARKS_H_
#define SKYGLEAN_INPUT_TEXT_DECIMAL_MARKS_H_

#include <optional>
#include <string>
#include <string_view>

namespace skyglean::geo {

// Learns from the numbers of a table whether "1,234" has a decimal comma.
class DecimalMarks {
 public:
  struct Reading {
    std::optional<double> value;
    std::string
        doubt;  // without a value: ends a message if it could be two numbers, and else is empty
  };

  // The cell may end in a unit.
  void Note(std::string_view cell);

  // The one that the numbers so far agree on; 0 if none shows it, or if they differ.
  char evident() const;
  bool mixed() const { return point_ && comma_; }

  // Where no mark is evident, one that is `usual` in such a table is taken as the decimal mark.
  Reading Read(std::string_view text, std::optional<char> usual) const;

 private:
  bool point_ = false;
  bool comma_ = false;
};

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_TEXT_DECIMAL_MARKS_H_
