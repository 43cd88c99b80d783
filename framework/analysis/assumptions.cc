#include "analysis/assumptions.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "absl/strings/str_cat.h"
#include "sim/model/region.h"
#include "sim/terrain/raster_terrain.h"

namespace skyglean {
namespace {

double GainAt(const Experiment& experiment, const Hover& hover, double offset_m) {
  const Position center = experiment.clusters[hover.cluster].site.center;
  return experiment.channel.path_loss->Gain(
      {.device = {center.x + offset_m, center.y, center.z},
       .uav = {center.x, center.y, center.z + hover.altitude_m},
       .frequency_hz = experiment.radio.frequency_hz});
}

// The gain of the antennas and of the further losses.
double ConstantGain(const ChannelSpec& channel) {
  double product = 1;
  for (const Link::End end : {Link::End::kDevice, Link::End::kUav}) {
    if (channel.antennas.empty()) break;
    const std::optional<double> gain = channel.antennas[static_cast<int>(end)]->constant_gain();
    if (!gain) {
      BreakAssumption(
          "isotropic antennas",
          absl::StrCat("channel.antennas.", kAntennaKeys[static_cast<int>(end)], " has a pattern"));
    }
    product *= *gain;
  }
  for (const LossSpec& loss : channel.losses) {
    const std::optional<double> gain = loss.model->constant_gain();
    if (!gain) {
      BreakAssumption("further losses that are the same on every link",
                      absl::StrCat("channel.losses.", loss.label, " varies"));
    }
    product *= *gain;
  }
  return product;
}

std::string ClusterHas(const ClusterSpec& cluster, const char* what) {
  return absl::StrCat("cluster \"", cluster.site.name, "\" has ", what);
}

}  // namespace

void BreakAssumption(std::string_view assumption, std::string_view breach) {
  throw OutsideAnalysis(absl::StrCat("the analysis assumes ", std::string(assumption), ", but ",
                                     std::string(breach)));
}

void CheckGround(const Experiment& experiment) {
  const RasterTerrain* terrain = experiment.channel.terrain.get();
  if (terrain != nullptr && !terrain->flat()) {
    BreakAssumption("flat ground", "the scenario has terrain");
  }
}

const PolicyAnalysis& AnalysisOf(const Experiment& experiment) {
  if (experiment.policy->traits().unslotted) {
    BreakAssumption("slotted access", "the policy is unslotted");
  }
  if (experiment.policy->traits().overhead_bytes != 0) {
    BreakAssumption("that a plain frame is its payload", "the policy adds headers");
  }
  if (experiment.radio.link_margin_db) {
    BreakAssumption("random spreading factors", "radio.link_margin chooses them by the link");
  }
  const PolicyAnalysis* analysis = experiment.policy->analysis();
  if (analysis == nullptr) throw OutsideAnalysis("the policy's plugin supplies no analysis");
  return *analysis;
}

int BatchSize(const ClusterSpec& cluster) {
  const std::optional<int> messages = cluster.traffic->single_batch();
  if (!messages || *messages < 1) {
    BreakAssumption("a single batch of messages", ClusterHas(cluster, "other traffic"));
  }
  return *messages;
}

Gathering GatheringOf(const Experiment& experiment, const Hover& hover) {
  const ClusterSpec& cluster = experiment.clusters[hover.cluster];
  const std::optional<double> probability = experiment.wakeup->constant_probability();
  if (!probability) {
    BreakAssumption("one wake-up probability for all devices", "this wakeup's depends on the link");
  }
  if (hover.slots > experiment.call.round_slots) {
    BreakAssumption("one round in a hover", "call.round_slots cuts it into several");
  }
  CheckGround(experiment);
  if (const auto& terrain = experiment.channel.terrain;
      terrain && terrain->settings().antenna_height_m > 0) {
    BreakAssumption("devices at the height of their cluster", "terrain.antenna_height is set");
  }
  if (!experiment.processes.empty()) {
    BreakAssumption("that only devices send", "the scenario has processes");
  }
  const int messages =
      std::min({BatchSize(cluster), cluster.buffer_messages, cluster.frame_budget, kMaxMessages});
  return {.devices = cluster.site.devices,
          .bands = experiment.radio.bands,
          .first = {messages, hover.slots, cluster.frame_budget},
          .wakeup_probability = *probability};
}

Uplink UplinkOf(const Experiment& experiment, const Hover& hover) {
  const ClusterSpec& cluster = experiment.clusters[hover.cluster];
  const ChannelSpec& channel = experiment.channel;
  if (!cluster.placement->uniform_disk()) {
    BreakAssumption("devices placed uniformly on a disk", ClusterHas(cluster, "another placement"));
  }
  const std::optional<double> exponent = channel.path_loss->exponent();
  if (!exponent || *exponent <= 0) {
    BreakAssumption("power-law path loss", "channel.path_loss follows another law");
  }
  if (channel.shadowing != nullptr) BreakAssumption("no shadowing", "channel.shadowing is set");
  const std::optional<double> shape = channel.fading->gamma_shape();
  if (!shape) BreakAssumption("Nakagami fading or none", "channel.fading follows another law");
  if (std::isfinite(*shape) &&
      (channel.fading->coherence_time() > 0 || channel.fading->depends_on_link())) {
    BreakAssumption("a fade of its own for each frame", "channel.fading has a coherence_time");
  }
  const double constant_gain = ConstantGain(channel);

  const double radius_m = cluster.placement->RadiusM(cluster.site.devices);
  const double edge_gain = GainAt(experiment, hover, radius_m);
  // A model may stop gaining at very short range. Probe where a ten-thousandth of the disk lies.
  const double near_m = radius_m / 100;
  const double expected = std::pow(
      std::hypot(radius_m, hover.altitude_m) / std::hypot(near_m, hover.altitude_m), *exponent);
  if (radius_m > 0 &&
      !(std::abs(GainAt(experiment, hover, near_m) / edge_gain / expected - 1) < 1e-6)) {
    BreakAssumption("power-law path loss", "the UAV is so low that the law ends above the devices");
  }

  Uplink uplink{.exponent = *exponent,
                .shape = *shape,
                .center_depth = CenterDepth(radius_m, hover.altitude_m)};
  const Radio& radio = experiment.RadioOf(hover.cluster);
  const double edge_mw = FromDecibels(radio.power_dbm) * edge_gain * constant_gain;
  for (const int factor : radio.spreading_factors) {
    uplink.sensitivities.push_back(std::log(channel.noise->SensitivityMw(radio, factor) / edge_mw));
  }
  return uplink;
}

void AddThresholds(const Experiment& experiment, const Hover& hover, Uplink& uplink) {
  if (experiment.channel.cancellation != nullptr) {
    BreakAssumption("that a collided frame stays lost", "channel.cancellation is set");
  }
  const std::optional<SpreadingFactorMatrix> ratios =
      experiment.channel.reception->pairwise_thresholds();
  if (!ratios) {
    BreakAssumption("that interferers act one at a time, as in strongest_interferer and collision",
                    "channel.reception has another rule, or channel.preamble_grace is set");
  }
  const std::vector<int>& factors = experiment.RadioOf(hover.cluster).spreading_factors;
  if (factors.front() < kMinSpreadingFactor) {
    BreakAssumption("spreading factors from 7 to 12", "the radio has SF5 or SF6");
  }
  for (const int wanted : factors) {
    std::vector<double>& row = uplink.thresholds.emplace_back();
    for (const int other : factors) {
      row.push_back(std::log((*ratios)[wanted - kMinSpreadingFactor][other - kMinSpreadingFactor]));
    }
  }
}

void CheckRadioLimits(const Experiment& experiment, const Hover& hover, const RadioDemand& demand) {
  constexpr double kNegligibleCrowding = 1e-4;
  constexpr double kHourS = 3600;
  constexpr int kDeviations = 6;  // two clocks differ by that much about once in 50,000

  if (demand.crowding > kNegligibleCrowding) {
    BreakAssumption("that every frame finds a demodulator",
                    "a slot can hold more frames than radio.demodulators");
  }
  const Radio& radio = experiment.RadioOf(hover.cluster);
  const int payload = experiment.clusters[hover.cluster].traffic->payload_bytes();
  const int header = demand.coded ? experiment.policy->traits().coded_header_bytes : 0;
  const Time longest = Airtime(radio, radio.spreading_factors.back(), payload + header);
  const double duty_cycle = LowestDutyCycle(radio);
  if (duty_cycle < 1 && radio.duty_rule == DutyRule::kPause) {
    BreakAssumption("that no frame is withheld", "radio.duty_rule makes devices pause");
  }
  if (duty_cycle < 1 && demand.most_frames * ToSeconds(longest) > duty_cycle * kHourS) {
    BreakAssumption("that no frame is withheld",
                    radio.region ? "a device's frames can exceed the duty cycle of radio.region"
                                 : "a device's frames can exceed radio.duty_cycle");
  }
  if (const Sensor& sensor = experiment.sensor; sensor.battery) {
    const double charge_c =
        sensor.SteadyCurrentA() * ToSeconds(experiment.duration.value_or(0)) +
        sensor.TransmitCurrentA(radio.power_dbm) * demand.most_frames * ToSeconds(longest);
    if (charge_c > sensor.battery->capacity_c) {
      BreakAssumption("that no battery runs out", "sensor.battery can");
    }
  }
  const Time shortest = Airtime(radio, radio.spreading_factors.front(), payload);
  if (radio.clock_error > 0 &&
      radio.clock_error > std::min(radio.slot - longest, shortest) / kDeviations) {
    BreakAssumption("that frames overlap exactly when they share a slot",
                    "radio.clock_error is over a sixth of the guard time or of a frame");
  }
}

}  // namespace skyglean
