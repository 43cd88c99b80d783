#ifndef SKYGLEAN_ERROR_H_
#define SKYGLEAN_ERROR_H_

#include <stdexcept>
#include <string>

namespace skyglean {

// A place in a user's input. Lines and columns count from 1; 0 means unknown.
struct Location {
  std::string file;
  int line = 0;
  int column = 0;
};

// A mistake in what the user supplied. The command line prints it and exits with status 2.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause);
  // Reads "file:line:column: cause".
  InputError(const Location& where, const std::string& cause);
};

}  // namespace skyglean

#endif  // SKYGLEAN_ERROR_H_
