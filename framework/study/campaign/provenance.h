// What a campaign's results came from.
#ifndef SKYGLEAN_STUDY_CAMPAIGN_PROVENANCE_H_
#define SKYGLEAN_STUDY_CAMPAIGN_PROVENANCE_H_

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "input/scenario/scenario.h"
#include "skyglean/registry.h"

namespace skyglean::campaign {

// The digest of the file behind each piece of code that can bear on results: the library, its
// helper programs, and each plugin by kind and type. Where the files lie does not matter. Of the
// models written in Python, it has only those that the scenario uses.
using Code = std::map<std::string, std::string>;

Code IdentifyCode(const Scenario& scenario);

// Names a piece that both have in different builds, if there is one.
std::optional<std::string> ChangedCode(const Code& before, const Code& now);

// For people who open a store.
struct Provenance {
  std::vector<std::pair<std::string, std::string>> facts;
  // The resolved scenario of point 0. Each later point has only the lines in which it differs from
  // that, after their numbers, unless the two are of different lengths.
  std::vector<std::string> resolved_points;
};

Provenance DescribeOrigin(const Scenario& scenario, const Code& code);

}  // namespace skyglean::campaign

#endif  // SKYGLEAN_STUDY_CAMPAIGN_PROVENANCE_H_
