#include "output/tables/findings.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "output/tables/estimate_cells.h"
#include "output/tables/everyday_units.h"
#include "output/tables/metric_choice.h"
#include "output/tables/numbers.h"
#include "output/tables/sweep_words.h"
#include "output/tables/words.h"

namespace skyglean {
namespace {

// A smaller gap between two deliveries is not worth a sentence.
constexpr double kNotableGap = 0.01;

struct MetricPhrase {
  const char* metric;
  const char* words;
};

constexpr auto kFatePhrases = std::to_array<MetricPhrase>({
    {"messages_lost", "were sent but lost"},
    {"messages_dropped", "were dropped from full buffers"},
    {"messages_waiting", "are still waiting in their devices"},
});

constexpr auto kCausePhrases = std::to_array<MetricPhrase>({
    {"frames_collided", "collided"},
    {"frames_too_weak", "were too weak"},
    {"frames_no_demodulator", "found no free demodulator"},
    {"frames_out_of_range", "had no gateway listening"},
});

std::string PercentRange(const Bounds& shares) {
  return FromTo(PercentInWords(shares.least), PercentInWords(shares.most));
}

class FindingsWriter {
 public:
  explicit FindingsWriter(const ResultsIndex& index) : index_(index) {
    for (int point = 0; point < index.point_count(); ++point) {
      for (int policy = 0; policy < index.policy_count(); ++policy) {
        const Case one{point, policy, index.Find(point, policy, "delivery").mean};
        if (std::isnan(one.delivery)) continue;
        if (!best_ || one.delivery > best_->delivery) best_ = one;
        if (!worst_ || one.delivery < worst_->delivery) worst_ = one;
      }
    }
  }

  std::vector<std::string> Write() {
    if (!best_ || !worst_) return {};
    if (index_.point_count() == 1) {
      SayRanking(*best_, *worst_);
      SayRemainder(*best_);
      if (best_->delivery - worst_->delivery > kNotableGap) SayRemainder(*worst_);
      SayWorstCluster(*best_);
    } else {
      SayRange(*best_, *worst_);
      SayLeaders();
      SayRemainder(*worst_);
    }
    SaySink(*best_);
    SayBatteries();
    return std::move(sentences_);
  }

 private:
  struct Case {
    int point = 0;
    int policy = 0;
    double delivery = 0;
  };

  template <typename... Parts>
  void Say(const Parts&... parts) {
    sentences_.push_back(absl::StrCat(parts..., "."));
  }

  double Mean(const Case& one, const char* metric) const {
    return index_.Find(one.point, one.policy, metric).mean;
  }
  const std::string& Label(const Case& one) const { return index_.policies()[one.policy]; }

  bool StandsForAllPolicies(const Case& one, const std::vector<std::string>& metrics) const {
    return std::ranges::all_of(metrics, [&](const std::string& metric) {
      return PoliciesAgree(index_, one.point, metric, kOverallScope);
    });
  }

  // "under fountain at altitude = 40 m", without the parts of which there is only one.
  // The sentence is about these `metrics`.
  std::string Where(const Case& one, const std::vector<std::string>& metrics = {"delivery"}) const {
    std::vector<std::string> parts;
    if (index_.policy_count() > 1) {
      parts.push_back("under " +
                      (StandsForAllPolicies(one, metrics) ? "every policy" : Label(one)));
    }
    if (index_.point_count() > 1) {
      parts.push_back("at " + PointInWords(index_.results(), index_.labels().points[one.point]));
    }
    return absl::StrJoin(parts, " ");
  }

  // "Under fountain, the" for "the", or "The" if there is only one case.
  std::string Lead(const Case& one, const std::string& start,
                   const std::vector<std::string>& metrics) const {
    std::string text = Where(one, metrics);
    absl::StrAppend(&text, text.empty() ? "" : ", ", start);
    text[0] = absl::ascii_toupper(text[0]);
    return text;
  }

  bool LacksIntervals(const Case& one) const {
    const Estimate delivery = index_.Find(one.point, one.policy, "delivery");
    return delivery.replications > 0 && std::isnan(delivery.low);
  }

  void SayRanking(const Case& best, const Case& worst) {
    const std::string most = PercentInWords(best.delivery);
    const std::string range = PercentRange({worst.delivery, best.delivery});
    if (index_.policy_count() == 1) {
      return Say("Policy ", Label(best), " delivers ", most, " of the messages");
    }
    if (LacksIntervals(best) || LacksIntervals(worst)) {
      return Say("The policies deliver ", range,
                 " of the messages, but it takes more replications to rank them");
    }
    if (best.delivery == worst.delivery) {
      return Say("Every policy delivers ", most, " of the messages");
    }
    const std::vector<bool> marks = BestPolicies(index_, 0, "delivery", kOverallScope);
    if (std::ranges::all_of(marks, std::identity())) {
      return Say("The policies deliver ", range,
                 " of the messages, and these replications cannot tell them apart");
    }
    std::vector<std::string> tied;
    for (int policy = 0; policy < index_.policy_count(); ++policy) {
      if (marks[policy] && policy != best.policy) tied.push_back(index_.policies()[policy]);
    }
    Say("Policy ", Label(best), " delivers the most, ", most, " of the messages",
        tied.empty() ? "" : absl::StrCat(" (tied with ", ListInWords(tied), ")"), ", and ",
        Label(worst), " the least, ", PercentInWords(worst.delivery));
  }

  void SayRange(const Case& best, const Case& worst) {
    const std::string most = PercentInWords(best.delivery);
    if (most == PercentInWords(worst.delivery)) {
      return Say("Delivery is ", most, " at every point",
                 index_.policy_count() > 1 ? ", under every policy" : "");
    }
    Say("Delivery is highest, ", most, ", ", Where(best));
    Say("It is lowest, ", PercentInWords(worst.delivery), ", ", Where(worst));
  }

  void SayLeaders() {
    std::vector<int> leads(index_.policy_count());
    int decided = 0;
    for (int point = 0; point < index_.point_count(); ++point) {
      const std::vector<bool> marks = BestPolicies(index_, point, "delivery", kOverallScope);
      const auto marked = std::ranges::count(marks, true);
      if (marked == 0 || marked == index_.policy_count()) continue;
      ++decided;
      for (int policy = 0; policy < index_.policy_count(); ++policy) leads[policy] += marks[policy];
    }
    if (decided == 0) return;
    const int most = std::ranges::max(leads);
    std::vector<std::string> leaders;
    for (int policy = 0; policy < index_.policy_count(); ++policy) {
      if (leads[policy] == most) leaders.push_back(index_.policies()[policy]);
    }
    Say("The policies differ at ",
        decided == index_.point_count() ? "all " : absl::StrCat(decided, " of the "),
        index_.point_count(), " points, and ", ListInWords(leaders),
        leaders.size() > 1 ? " are each" : " is", " the best or tied for it at ",
        most < decided ? absl::StrCat(most, " of them")
        : decided > 1  ? "all of them"
                       : "that one");
  }

  void SayRemainder(const Case& one) {
    std::vector<std::string> fates;
    for (const auto& [metric, words] : kFatePhrases) {
      const double share = Mean(one, metric);
      if (!(share > 0)) continue;
      fates.push_back(
          absl::StrCat(PercentInWords(share), fates.empty() ? " of the messages " : " ", words));
    }
    if (fates.empty()) return;
    const double lost = Mean(one, "messages_lost");
    const double collectable = Mean(one, "delivery_collectable");
    std::vector<std::string> about = FateMetrics(index_);
    std::string why;
    if (collectable == 1) {
      why = "; all that arose in time to be collected were delivered";
    } else if (collectable - one.delivery > (1 - one.delivery) / 2) {
      why = absl::StrCat("; of those that arose in time to be collected, ",
                         PercentInWords(collectable), " were delivered");
    } else if (lost > (1 - one.delivery) / 2) {
      why = CommonestCause(one);
      about.emplace_back("frame_success");
    }
    Say(Lead(one, ListInWords(fates), about), why);
  }

  std::string CommonestCause(const Case& one) const {
    const auto share = [&](const MetricPhrase& cause) {
      return std::fmax(Mean(one, cause.metric), 0);
    };
    const MetricPhrase cause = std::ranges::max(kCausePhrases, {}, share);
    if (share(cause) == 0) return "";
    return absl::StrCat("; ", PercentInWords(share(cause)), " of the frames ", cause.words);
  }

  // The least of many means is low by chance too, so its whole interval must lie below the rest.
  void SayWorstCluster(const Case& one) {
    const Estimate lowest = index_.Find(one.point, one.policy, "delivery_worst_cluster");
    if (!(lowest.mean < one.delivery - kNotableGap)) return;
    if (lowest.mean > 0 && !(lowest.high < one.delivery)) return;
    const auto deliveries = index_.MeansByScope(one.point, one.policy, "delivery");
    std::vector<std::string> names;
    for (const std::string& cluster : index_.clusters()) {
      const auto found = deliveries.find(cluster);
      if (found != deliveries.end() && found->second == lowest.mean) names.push_back(cluster);
    }
    if (names.empty()) return;
    Say(Lead(one, "the worst cluster is ", {"delivery_worst_cluster"}),
        index_.ScopeText(names.front()), ", with ", PercentInWords(lowest.mean), " delivered",
        names.size() > 1 ? absl::StrCat(", as in ", names.size() - 1, " more") : "");
  }

  void SaySink(const Case& one) {
    const double sink = Mean(one, "sink_delivery");
    if (!(sink < one.delivery) || PercentInWords(sink) == PercentInWords(one.delivery)) return;
    Say(Lead(one, "only ", {"sink_delivery"}), PercentInWords(sink),
        " of the messages reach the sink");
  }

  void SayBatteries() {
    const Bounds days = index_.Overall("battery_life_days");
    if (std::isfinite(days.most)) {
      const Bounds depleted = index_.Overall("devices_depleted");
      Say("A sensor's battery lasts ", DurationInWords({days.least * 86400, days.most * 86400}),
          " on average",
          depleted.most > 0 ? absl::StrCat(", and ", PercentRange(depleted),
                                           " of the devices fall silent before the end")
                            : "");
    }
    if (const Bounds charge = index_.Overall("battery_lowest"); !charge.empty()) {
      Say("A UAV's battery holds ", PercentRange(charge), " of its capacity at its lowest");
    }
  }

  const ResultsIndex& index_;
  std::optional<Case> best_;
  std::optional<Case> worst_;
  std::vector<std::string> sentences_;
};

}  // namespace

std::vector<std::string> Findings(const ResultsIndex& index) {
  return FindingsWriter(index).Write();
}

}  // namespace skyglean
