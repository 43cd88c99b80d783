#include "study/plan/warnings.h"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/wording.h"
#include "skyglean/error.h"
#include "skyglean/mission.h"

namespace skyglean {
namespace {

// The points that leave the same clusters without a call.
struct Neglect {
  std::vector<std::string> clusters;
  std::string policy;  // empty if it holds for all
  int first_point = 0;
  int points = 0;
};

std::string DescribeUnvisited(const std::vector<std::string>& clusters) {
  const std::size_t shown = std::min<std::size_t>(clusters.size(), 10);
  std::string text = "no UAV calls ";
  for (std::size_t i = 0; i < shown; ++i)
    absl::StrAppend(&text, i == 0 ? "" : ", ", InQuotes(clusters[i]));
  if (shown < clusters.size())
    absl::StrAppend(&text, " or ", clusters.size() - shown, " more clusters");
  return text;
}

std::string DescribeLoss(const std::vector<std::string>& clusters) {
  return DescribeUnvisited(clusters) + ", so their messages are never collected";
}

// Static gateways can hear a policy that needs no call.
bool MayNeedNoCall(const Experiment& experiment) {
  return !experiment.static_gateways.empty() && experiment.wakeup->always_on();
}

std::vector<std::string> Uncalled(const Scenario& scenario, const Experiment& experiment) {
  std::vector<std::string> clusters = PlanFlights(experiment).unvisited;
  // A pilot written in Python has no nominal flight, and may go elsewhere once it hears something.
  // Only a flight shows whether it does.
  for (const UavSpec& uav : experiment.uavs) {
    const auto* facts = dynamic_cast<const Exportable*>(uav.trajectory.get());
    if (!scenario.scripts().empty() && facts != nullptr && facts->reacts()) return {};
  }
  return clusters;
}

// What `find` gives, or else nothing.
template <typename Find>
std::invoke_result_t<Find> UnlessItFails(const Find& find) {
  try {
    return find();
  } catch (const InputError&) {
    return {};  // a flight that is too long to write down is still a valid one
  } catch (const std::runtime_error&) {
    return {};  // the simulation meets a plugin's fault too, and can name the replication
  }
}

Neglect NeglectIn(const Scenario& scenario, const FlightGroup& group) {
  // A policy that needs no call cannot speak for the others.
  std::optional<Experiment> called;
  bool others = false;
  const std::size_t policies = scenario.Policies(group.first_point).size();
  for (int policy = 0; std::cmp_less(policy, policies); ++policy) {
    Experiment one = scenario.Build(group.first_point, policy);
    const bool may_need_no_call = MayNeedNoCall(one);
    if (may_need_no_call && one.AlwaysSending()) {
      others = true;
    } else if (!called) {
      called = std::move(one);
    }
    if (!may_need_no_call) break;
  }
  if (!called) return {};
  return {.clusters = Uncalled(scenario, *called),
          .policy = others ? called->policy_label : "",
          .first_point = group.first_point,
          .points = group.points};
}

std::string WhereInSweep(const Scenario& scenario, const Neglect& neglect) {
  if (neglect.points == scenario.point_count()) return "";
  return absl::StrCat(
      "at point ", neglect.first_point, " (", scenario.DescribePoint(neglect.first_point), ")",
      neglect.points > 1 ? absl::StrCat(" and ", neglect.points - 1, " more") : "", ", ");
}

}  // namespace

std::vector<std::string> PlanWarnings(const FlightPlan& plan) {
  std::vector<std::string> warnings;
  std::vector<std::string> idle;
  for (const PlannedFlight& flight : plan.flights) {
    if (flight.cut_off) {
      warnings.push_back(
          absl::StrFormat("the scenario's duration cuts the flight of \"%s\" short", flight.uav));
    } else if (flight.sorties.empty()) {
      idle.push_back(flight.uav);
    }
  }
  constexpr std::size_t kMostIdleLines = 3;
  for (std::size_t i = 0; i < std::min(idle.size(), kMostIdleLines); ++i) {
    warnings.push_back(absl::StrFormat("\"%s\" has nothing to do, and stays down", idle[i]));
  }
  if (idle.size() > kMostIdleLines) {
    absl::StrAppend(&warnings.back(), "; so do ", idle.size() - kMostIdleLines, " more");
  }
  if (!plan.unvisited.empty()) warnings.push_back(DescribeUnvisited(plan.unvisited));
  return warnings;
}

std::vector<std::string> UnvisitedWarnings(const Scenario& scenario) {
  constexpr std::size_t kMostNeglects = 3;
  std::vector<Neglect> neglects;
  int other_points = 0;
  for (const FlightGroup& group : scenario.flight_groups()) {
    const Neglect neglect = UnlessItFails([&] { return NeglectIn(scenario, group); });
    if (neglect.clusters.empty()) continue;
    const auto known = std::ranges::find(neglects, neglect.clusters, &Neglect::clusters);
    if (known != neglects.end()) {
      known->points += group.points;
    } else if (neglects.size() < kMostNeglects) {
      neglects.push_back(neglect);
    } else {
      other_points += group.points;
    }
  }
  std::vector<std::string> warnings;
  warnings.reserve(neglects.size() + 1);
  for (const Neglect& neglect : neglects) {
    warnings.push_back(WhereInSweep(scenario, neglect) + DescribeLoss(neglect.clusters) +
                       (neglect.policy.empty() ? "" : " under " + InQuotes(neglect.policy)));
  }
  if (other_points > 0) {
    warnings.push_back(absl::StrCat("other clusters get no call at ", other_points,
                                    " more of the points; `skyglean plan --point N` names them"));
  }
  return warnings;
}

std::optional<std::string> UnvisitedWarning(const Scenario& scenario,
                                            const Experiment& experiment) {
  if (MayNeedNoCall(experiment) && experiment.AlwaysSending()) return std::nullopt;
  const std::vector<std::string> clusters =
      UnlessItFails([&] { return Uncalled(scenario, experiment); });
  if (clusters.empty()) return std::nullopt;
  return DescribeLoss(clusters);
}

}  // namespace skyglean
