#ifndef SKYGLEAN_ANALYSIS_OMISSIONS_H_
#define SKYGLEAN_ANALYSIS_OMISSIONS_H_

#include <string>
#include <vector>

namespace skyglean {

// The cases that the analysis left out, grouped by the reason, and those it covered only roughly.
class Omissions {
 public:
  void Add(const std::string& policy, const std::string& reason);
  void AddRough() { ++rough_cases_; }

  // A line for each of the first few reasons.
  std::vector<std::string> Notices() const;

  // For when nothing is left: throws an InputError that holds the notices.
  [[noreturn]] void Refuse() const;

 private:
  struct Group {
    std::string reason;
    std::vector<std::string> policies;
    int cases = 0;
  };

  std::vector<Group> groups_;
  int other_cases_ = 0;
  int rough_cases_ = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_ANALYSIS_OMISSIONS_H_
