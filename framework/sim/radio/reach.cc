#include "sim/radio/reach.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "sim/mobility/channel_gain.h"
#include "sim/radio/sensitivity.h"
#include "skyglean/receiver.h"

namespace skyglean {
namespace {

constexpr double kRareFade = 1e-5;
// The ratio that a frame is taken to need over a rival, unless its reception model asks for more.
constexpr double kLeastHarmlessRatio = 10;
// Where weak rivals may add up, even so many at once must be harmless to a UAV.
constexpr double kCrowdOfRivals = 1000;

double HighFade(const Fading& fading) {
  double gain = 1;
  while (gain < 1e9 && fading.Cdf(gain * 1.001) < 1 - kRareFade) gain *= 1.25;
  return gain;
}

double LowFade(const Fading& fading) {
  double gain = 1;
  while (gain > 1e-30 && fading.Cdf(gain) > kRareFade) gain /= 1.25;
  return gain;
}

double HarmlessRatio(const Reception& reception, double least) {
  if (const std::optional<SpreadingFactorMatrix> thresholds = reception.pairwise_thresholds()) {
    for (const auto& row : *thresholds) least = std::max(least, std::ranges::max(row));
  }
  return least;
}

}  // namespace

Reach::Reach(const Experiment& experiment) {
  const ChannelSpec& channel = experiment.channel;
  const bool lone_uav = experiment.static_gateways.empty() && experiment.uavs.size() == 1;
  if (lone_uav || VariesWithTime(channel)) return;
  const Sensitivity sensitivity(experiment);
  double weakest_mw = kUnbounded;
  double strongest_mw = FromDecibels(experiment.radio.power_dbm);
  for (int cluster = 0; cluster < std::ssize(experiment.clusters); ++cluster) {
    const Radio& radio = experiment.RadioOf(cluster);
    weakest_mw = std::min(weakest_mw, sensitivity.LeastMw(radio.spreading_factors.back()));
    strongest_mw = std::max(strongest_mw, FromDecibels(radio.power_dbm));
  }
  const double high_fade = HighFade(*channel.fading);
  floor_mw_ = weakest_mw / (high_fade * HarmlessRatio(*channel.reception, kLeastHarmlessRatio));
  if (channel.shadowing != nullptr || !channel.antennas.empty() || !channel.losses.empty()) return;
  exponent_ = std::max(channel.path_loss->exponent().value_or(0), 0.0);
  if (exponent_ == 0) return;
  if (floor_mw_ > 0) {
    device_advantage_ = weakest_mw / sensitivity.LeastMw(kMaxSpreadingFactor);
    constexpr double kProbeM = 1e6;  // beyond any distance at which a power law begins
    const double gain = channel.path_loss->Gain(
        {.device = {}, .uav = {kProbeM, 0, 0}, .frequency_hz = experiment.radio.frequency_hz});
    unit_reach_m_ = kProbeM * std::pow(gain / floor_mw_, 1 / exponent_);
    of_uplinks_at_devices_m_ = AtDevicesM(strongest_mw);
  }
  BoundAtUavs(experiment, strongest_mw, high_fade);
}

void Reach::BoundAtUavs(const Experiment& experiment, double strongest_mw, double high_fade) {
  const ChannelSpec& channel = experiment.channel;
  if (channel.cancellation != nullptr || channel.reception->MakeStatefulReceiver() != nullptr ||
      channel.fading->depends_on_link()) {
    return;
  }
  const bool pairwise = channel.reception->pairwise_thresholds().has_value();
  of_uplinks_at_gateways_m_ = AtGatewaysM(strongest_mw * (pairwise ? 1 : kCrowdOfRivals));
  // Any audible frame can take a demodulator, and a hill can weaken a wanted one without bound.
  if (pairwise && experiment.radio.demodulators == 0 && channel.terrain == nullptr) {
    double least_dbm = kUnbounded;
    double least_ratio = 0;
    for (int cluster = 0; cluster < std::ssize(experiment.clusters); ++cluster) {
      const Radio& radio = experiment.RadioOf(cluster);
      least_dbm = std::min({least_dbm, radio.min_power_dbm, radio.power_dbm});
      // The thresholds begin at SF7.
      if (radio.spreading_factors.front() < kMinSpreadingFactor) least_ratio = kLeastHarmlessRatio;
    }
    const double rival_mw =
        strongest_mw * high_fade * HarmlessRatio(*channel.reception, least_ratio);
    const double wanted_mw = FromDecibels(least_dbm) * LowFade(*channel.fading);
    rival_distance_ratio_ = std::pow(rival_mw / wanted_mw, 1 / exponent_);
  }
  bounded_at_uavs_ = std::isfinite(OfUplinksAtUavM(1));
}

double Reach::AtGatewaysM(double power_mw) const {
  return unit_reach_m_ < kUnbounded ? unit_reach_m_ * std::pow(power_mw, 1 / exponent_)
                                    : kUnbounded;
}

double Reach::OfUplinksAtUavM(double wanted_m) const {
  return std::min(of_uplinks_at_gateways_m_, rival_distance_ratio_ * std::max(wanted_m, 1.0));
}

}  // namespace skyglean
