#include "analysis/omissions.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "skyglean/error.h"

namespace skyglean {

void Omissions::Add(const std::string& policy, const std::string& reason) {
  constexpr std::size_t kMostGroups = 8;
  auto group = std::find_if(groups_.begin(), groups_.end(),
                            [&](const Group& known) { return known.reason == reason; });
  if (group == groups_.end()) {
    if (groups_.size() == kMostGroups) {
      ++other_cases_;
      return;
    }
    group = groups_.insert(group, {.reason = reason});
  }
  std::vector<std::string>& policies = group->policies;
  if (std::find(policies.begin(), policies.end(), policy) == policies.end()) {
    policies.push_back(policy);
  }
  ++group->cases;
}

std::vector<std::string> Omissions::Notices() const {
  std::vector<std::string> notices;
  for (const Group& group : groups_) {
    const bool repeated = group.cases > static_cast<int>(group.policies.size());
    notices.push_back(absl::StrCat("no analysis of ", absl::StrJoin(group.policies, ", "),
                                   repeated ? absl::StrCat(" in ", group.cases, " cases") : "",
                                   ": ", group.reason));
  }
  if (other_cases_ > 0) {
    notices.push_back(absl::StrCat("no analysis of ", other_cases_, " more, for other reasons"));
  }
  if (rough_cases_ > 0) {
    notices.push_back(absl::StrCat(
        "the analysis is rough in ", rough_cases_, rough_cases_ == 1 ? " case" : " cases",
        ", where redundant frames crowd few bands: delivery can be off by more "
        "than 0.005, so check it with `skyglean run --with-analysis`"));
  }
  return notices;
}

void Omissions::Refuse() const {
  throw InputError(absl::StrCat(absl::StrJoin(Notices(), "\n"),
                                "; use `skyglean run` to simulate the scenario instead"));
}

}  // namespace skyglean
