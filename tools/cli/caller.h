// Where a command's output goes: to the terminal, or to a program that runs the command within its
// own process, as the Python package does.
#ifndef SKYGLEAN_CLI_CALLER_H_
#define SKYGLEAN_CLI_CALLER_H_

#include <atomic>
#include <iosfwd>
#include <optional>
#include <string>

namespace skyglean {
struct Progress;
struct Results;
}  // namespace skyglean

namespace skyglean::cli {

// Its functions are called on the command's thread.
class Caller {
 public:
  virtual ~Caller() = default;

  // These stand for standard output and standard error.
  virtual std::ostream& out() = 0;
  virtual std::ostream& remarks() = 0;
  // Takes JSON objects, with what the CSV leaves out.
  virtual std::ostream& details() = 0;
  virtual void Warn(const std::string& message) = 0;
  virtual void Show(const Progress& progress) = 0;
  // A command that asks for this flag ends soon after it is set.
  virtual const std::atomic<bool>* CatchInterruption() = 0;
  // The text of the scenario, if FILE only gives it a name.
  virtual const std::optional<std::string>& scenario_text() const = 0;
};

// That of this thread. Null in the program itself.
Caller*& CurrentCaller();

std::ostream& Out();
std::ostream& Remarks();

// Gives a caller the name, the seed, the reference and the units of the swept paths.
void DescribeToCaller(const Results& results);

}  // namespace skyglean::cli

#endif  // SKYGLEAN_CLI_CALLER_H_
