#include "input/scenario/reach.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <utility>

#include "absl/strings/str_format.h"
#include "core/wording.h"
#include "sim/mobility/channel_gain.h"
#include "sim/model/dry_flight.h"
#include "sim/model/thread_models.h"

namespace skyglean {
namespace {

// How far a device gets at best.
enum class Reach { kOutOfRange, kAsleep, kTooWeak, kHeard };

// A straight part of a flight in which a UAV calls a cluster, or the place of a static gateway.
struct CallingLeg {
  Position from;
  Position to;
  double range_m = 0;
  int slots = 0;  // of its whole window
  Link::End end = Link::End::kUav;
};

double NearestShare(const CallingLeg& leg, const Position& place) {
  const double east = leg.to.x - leg.from.x;
  const double north = leg.to.y - leg.from.y;
  const double along = (place.x - leg.from.x) * east + (place.y - leg.from.y) * north;
  return along <= 0 ? 0 : std::min(along / (east * east + north * north), 1.0);
}

// Its functions throw std::length_error once they have done as much work as a warning is worth.
class ReachSurvey {
 public:
  ReachSurvey(const Experiment& experiment, bool flat) : experiment_(experiment), flat_(flat) {}

  void Fly(const UavSpec& uav, std::size_t clusters) {
    const std::unique_ptr<Pilot> pilot = uav.trajectory->MakeNominalPilot();
    if (pilot == nullptr) return;
    DryFlight::Setting setting = DryFlight::SettingOf(experiment_);
    setting.clusters = clusters;
    for (DryFlight flight(uav, *pilot, Random(0), setting); flight.Next();) {
      const Stage& stage = flight.stage();
      Spend(1 + stage.legs.size() * (1 + stage.windows.size()));
      for (std::size_t leg = 0; leg < stage.legs.size(); ++leg) {
        const UavState& before = flight.Before(leg);
        for (const Window& window : stage.windows) {
          Note(window, before.position, stage.legs[leg], before.now - flight.start());
        }
      }
    }
  }

  void Stand(const StaticGatewaySpec& gateway, std::size_t clusters) {
    const CallingLeg post = {gateway.position, gateway.position,
                             std::numeric_limits<double>::infinity(), kUnlimited, Link::End::kMast};
    for (const int cluster : gateway.called) calls_[cluster].push_back(post);
    // Devices that are always awake may send without a call.
    if (posts_.empty() && experiment_.wakeup->always_on()) {
      for (int cluster = 0; std::cmp_less(cluster, clusters); ++cluster)
        calls_.try_emplace(cluster);
    }
    posts_.push_back(post);
  }

  // By cluster.
  const std::map<int, std::vector<CallingLeg>>& calls() const { return calls_; }

  Reach Judge(const Position& device, const Radio& radio, const std::vector<CallingLeg>& legs) {
    const Reach called = JudgeCalls(device, radio, legs);
    const bool sends = called == Reach::kTooWeak || experiment_.wakeup->always_on();
    if (called == Reach::kHeard || !sends || posts_.empty()) return called;
    // Any static gateway can hear a device, whoever has woken it.
    const auto hears = [&](const CallingLeg& post) {
      return !flat_ || JudgeLink(device, post.from, radio, post.end, std::nullopt) == Reach::kHeard;
    };
    Spend(posts_.size() / 16);
    const CallingLeg& nearest = *std::ranges::min_element(
        posts_, {}, [&](const CallingLeg& post) { return GroundDistance(post.from, device); });
    return hears(nearest) || std::ranges::any_of(posts_, hears) ? Reach::kHeard : Reach::kTooWeak;
  }

  void Spend(std::size_t work) {
    constexpr std::size_t kMostWork = 2'000'000;
    work_ += work;
    if (work_ > kMostWork) throw std::length_error("too large to survey");
  }

 private:
  Reach JudgeCalls(const Position& device, const Radio& radio,
                   const std::vector<CallingLeg>& legs) {
    Reach best = Reach::kOutOfRange;
    for (const CallingLeg& leg : legs) {
      // An antenna can do better from the side than from the nearest point.
      for (const double share : {NearestShare(leg, device), 0.0, 0.25, 0.5, 0.75, 1.0}) {
        Spend(1);
        const Position uav = Between(leg.from, leg.to, share);
        if (GroundDistance(uav, device) > leg.range_m) break;
        best = std::max(best,
                        flat_ ? JudgeLink(device, uav, radio, leg.end, leg.slots) : Reach::kHeard);
        if (best == Reach::kHeard) return best;
        if (leg.from == leg.to) break;
      }
    }
    return best;
  }

  void Note(const Window& window, const Position& from, const Leg& leg, Time start) {
    const Time first = std::max(window.start, start) - start;
    const Time last =
        std::min(window.start + window.slots * experiment_.radio.slot - start, leg.duration);
    if (last <= first) return;
    const auto at = [&](Time time) {
      return Between(from, leg.to, ToSeconds(time) / ToSeconds(leg.duration));
    };
    calls_[window.site].push_back({at(first), at(last), window.range_m, window.slots});
  }

  // On a good day: with the best of several draws of shadowing and of the line of sight.
  // Without `slots` in which it is called, the device is awake already.
  Reach JudgeLink(const Position& device, const Position& uav, const Radio& radio, Link::End end,
                  std::optional<int> slots) {
    constexpr int kDraws = 8;
    constexpr double kHopeless = 0.05;
    const ChannelSpec& channel = experiment_.channel;
    const double least_gain = channel.noise->SensitivityMw(radio, radio.spreading_factors.back()) /
                              FromDecibels(radio.power_dbm);
    Reach best = Reach::kAsleep;
    for (int draw = 0; draw < kDraws && best != Reach::kHeard; ++draw) {
      Spend(1);
      const Random random = Random(0).Derive(draw);
      const double gain = ChannelGain(channel, {.device = device,
                                                .uav = uav,
                                                .frequency_hz = radio.frequency_hz,
                                                .random = random,
                                                .field = random.Derive(1),
                                                .uav_end = end});
      const Call call{Distance(device, uav), gain, channel.fading.get()};
      if (slots && !experiment_.wakeup->constant_probability() &&
          *slots * experiment_.wakeup->Probability(call) < kHopeless) {
        continue;
      }
      const bool audible = 1 - channel.fading->Cdf(least_gain / gain) >= kHopeless;
      best = audible ? Reach::kHeard : Reach::kTooWeak;
    }
    return best;
  }

  const Experiment& experiment_;
  bool flat_;
  std::size_t work_ = 0;
  std::map<int, std::vector<CallingLeg>> calls_;
  std::vector<CallingLeg> posts_;
};

// The devices that get no further than one Reach.
struct Unreached {
  double devices = 0;
  int clusters = 0;
  std::string first_cluster;
};

std::array<Unreached, 3> FindUnreached(ReachSurvey& survey, const ClusterLayout& layout,
                                       const Radios& radios) {
  constexpr int kMostSampled = 200;
  std::array<Unreached, 3> unreached;
  std::vector<Position> offsets;
  for (const auto& [index, legs] : survey.calls()) {
    const ClusterSpec& cluster = layout.clusters[index];
    survey.Spend(cluster.site.devices);
    offsets.assign(cluster.site.devices, {});
    const std::shared_ptr<Model> own = cluster.placement->CopyForThread();
    (own ? dynamic_cast<const Placement&>(*own) : *cluster.placement)
        .Place(Random(0).Derive(index), offsets);
    const int sampled = std::min(cluster.site.devices, kMostSampled);
    std::array<int, 4> counts = {};
    for (std::size_t i = 0; std::cmp_less(i, sampled); ++i) {
      const Position& center = cluster.site.center;
      const Position& offset = offsets[i * offsets.size() / sampled];
      const Position device = {center.x + offset.x, center.y + offset.y, center.z + offset.z};
      ++counts.at(static_cast<int>(survey.Judge(device, radios.Of(layout.group_of[index]), legs)));
    }
    for (std::size_t reach = 0; reach < unreached.size(); ++reach) {
      if (counts[reach] == 0) continue;
      unreached[reach].devices += 1.0 * counts[reach] * cluster.site.devices / sampled;
      if (unreached[reach].clusters++ == 0) unreached[reach].first_cluster = cluster.site.name;
    }
  }
  return unreached;
}

}  // namespace

void WarnOfReach(const Value& scenario, const ClusterLayout& layout, const Radios& radios,
                 const Experiment& experiment, const std::vector<UavSpec>& uavs,
                 WarningList& warnings) {
  std::array<Unreached, 3> unreached;
  try {
    ThreadModels models(experiment);
    models.Begin(Random(0));
    ReachSurvey survey(models.experiment(), scenario.Member("terrain")->children.empty());
    for (const UavSpec& uav : uavs) survey.Fly(uav, layout.clusters.size());
    for (const StaticGatewaySpec& gateway : layout.gateways)
      survey.Stand(gateway, layout.clusters.size());
    unreached = FindUnreached(survey, layout, radios);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception&) {
    return;  // the simulation meets a plugin's fault too, and can name the replication
  }
  constexpr std::array kCauses = {
      "never come within the range of a UAV; raise its \"range\", or let it pass nearer",
      "never hear a wake-up call, which is too weak where they stand; fly lower or nearer, or "
      "raise wakeup.power. Vertical dipoles also hear nothing from straight above",
      "are never heard, since their frames are too weak; fly lower or nearer, or raise "
      "radio.power or radio.spreading_factors"};
  constexpr std::array kCausesWithoutUavs = {
      "",
      "never hear a wake-up call, which is too weak where they stand; add a gateway nearer to "
      "them, or raise wakeup.power",
      "are never heard, since their frames are too weak; add a gateway nearer to them, or raise "
      "radio.power or radio.spreading_factors"};
  std::vector<std::string> texts;
  for (std::size_t reach = 0; reach < unreached.size(); ++reach) {
    const auto& [devices, clusters, first] = unreached[reach];
    if (clusters == 0) continue;
    texts.push_back(absl::StrFormat(
        "about %.0f of the %d devices, in %s%s, %s", devices, layout.devices, InQuotes(first),
        clusters > 1 ? absl::StrFormat(" and %d more clusters", clusters - 1) : "",
        (uavs.empty() ? kCausesWithoutUavs : kCauses)[reach]));
  }
  const char* gateways =
      scenario.Member("gateways")->children.empty() ? "gateway_sites" : "gateways";
  warnings.Suspect(scenario.Member(uavs.empty() ? gateways : "uavs"), texts);
}

}  // namespace skyglean
