#include "input/scenario/builder.h"

#include <algorithm>
#include <atomic>
#include <charconv>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analysis/predict.h"
#include "input/scenario/breakdown_block.h"
#include "input/scenario/call_block.h"
#include "input/scenario/channel_block.h"
#include "input/scenario/gateway_blocks.h"
#include "input/scenario/models.h"
#include "input/scenario/radio_block.h"
#include "input/scenario/reception_fit.h"
#include "input/scenario/visit_yield.h"
#include "sim/model/each_model.h"
#include "sim/model/needs.h"

namespace skyglean {
namespace {

std::uint64_t ReadSeed(const Value& seed) {
  std::uint64_t number = 0;
  if (std::from_chars(seed.text.data(), seed.text.data() + seed.text.size(), number).ec !=
      std::errc()) {
    seed.Fail("must be below 2^64");
  }
  return number;
}

// Every policy has a header size, but one that never codes should not need room for it. Any that
// codes without showing it here is caught when it sends a frame that does not fit.
bool EvidentlyCodes(const Value& policy, const PolicyTraits& traits) {
  return !traits.partial_recovery || policy.Find("field") != nullptr;
}

}  // namespace

Experiment ExperimentBuilder::Build(const ValuePtr& scenario, int policy) {
  Setting setting = ReadSetting(scenario);
  const ValuePtr& block = scenario->Member("policies")->children.at(policy);
  ChoosePolicy(block, setting);
  const std::shared_ptr<const PreparedFleet> fleet = FleetFor(setting, *block);
  const std::shared_ptr<const FlightPattern> pattern =
      setting.budget.sensor().battery ? PatternOf(setting, *fleet) : nullptr;
  Experiment experiment =
      WithClusters(setting, setting.budget.For(setting.experiment, *setting.layout, pattern.get()),
                   pattern.get());
  experiment.uavs = fleet->uavs;
  experiment.origin = fleet->origin;
  experiment.channel.terrain = fleet->terrain;
  for (StaticGatewaySpec& gateway : experiment.static_gateways) {
    gateway.position = OverGround(fleet->terrain.get(), gateway.position);
  }
  return experiment;
}

ValuePtr ExperimentBuilder::Settle(const ValuePtr& scenario) {
  const std::shared_ptr<const ClusterLayout> layout = layouts_.Make(scenario);
  ValuePtr block = scenario->Member("radio");
  const Radio radio = ReadRadios(Parameters(block), *layout).common;
  block = WithNumber(WithNumber(block, "slot", ToSeconds(radio.slot)), "min_power",
                     radio.min_power_dbm);
  if (radio.region) block = WithNumber(block, "frequency", radio.frequency_hz);
  return WithMember(WithMember(WithMember(scenario, block), layout->listed_block),
                    layout->sites_block);
}

std::vector<std::string> ExperimentBuilder::IndirectFiles(const ValuePtr& scenario, int policy) {
  Setting setting = ReadSetting(scenario);
  const ValuePtr& block = scenario->Member("policies")->children.at(policy);
  ChoosePolicy(block, setting);
  return IndirectFilesOf(setting, *FleetFor(setting, *block));
}

std::vector<std::string> ExperimentBuilder::IndirectFilesOf(const Setting& setting,
                                                            const PreparedFleet& fleet) {
  std::vector<std::string> files = setting.layout->indirect_files;
  const auto add = [&](const auto& model) { AddIndirectFiles(model.get(), files); };
  ForEachModel(setting.experiment, add);
  for (const UavSpec& uav : fleet.uavs) {
    add(uav.trajectory);
    add(uav.propulsion);
  }
  if (fleet.terrain) {
    for (const std::string& side : fleet.terrain->settings().side_files) files.push_back(side);
  }
  return files;
}

ExperimentBuilder::Setting ExperimentBuilder::ReadSetting(const ValuePtr& scenario) {
  const Parameters keys(scenario);
  std::shared_ptr<const ClusterLayout> layout = layouts_.Make(scenario);
  Experiment experiment;
  experiment.seed = ReadSeed(*scenario->Member("seed"));
  if (keys.Has("duration")) experiment.duration = keys.Duration("duration");
  experiment.origin = layout->origin;
  Radios radios = ReadRadios(keys.Block("radio"), *layout);
  experiment.radio = radios.common;
  EnergyBudget budget(scenario->Member("sensor"));
  experiment.wakeup = Shared<Wakeup>(scenario->Member("wakeup"));
  experiment.call = ReadCall(keys.Block("call"));
  experiment.withholds_undeclared = keys.Flag("withhold_undeclared");
  const Value& channel = *scenario->Member("channel");
  experiment.channel = {.path_loss = Shared<PathLoss>(channel.Member("path_loss")),
                        .shadowing = Shared<Shadowing>(channel.Member("shadowing")),
                        .fading = Shared<Fading>(channel.Member("fading")),
                        .noise = Shared<Noise>(channel.Member("noise")),
                        .reception = Shared<Reception>(channel.Member("reception"))};
  ReadAntennasAndLosses(
      channel, [this](const ValuePtr& block) { return Shared<Model>(block); }, experiment.channel);
  experiment.channel.reception =
      FitReception(experiment.channel.reception, keys.Block("channel"), radios);
  experiment.backhaul = BackhaulFor(*scenario, *layout);
  experiment.channel.cancellation = Shared<Cancellation>(channel.Member("cancellation"));
  for (const ValuePtr& process : scenario->Member("processes")->children) {
    experiment.processes.push_back({process->key, Shared<ProcessModel>(process)});
  }
  experiment.breakdown =
      ReadBreakdown(keys.Block("breakdown"), layout->devices, experiment.duration);
  return {scenario, std::move(layout), std::move(radios), std::move(budget), std::move(experiment)};
}

void ExperimentBuilder::CheckCall(const ValuePtr& policy, bool acknowledgements) {
  bool needed = false;
  CallPlugin(*policy, [&] { needed = Shared<Policy>(policy)->traits().needs_acknowledgements; });
  if (needed && !acknowledgements) {
    policy->Fail("this policy needs acknowledgements; add \"call: {acknowledgements: true}\"");
  }
}

void ExperimentBuilder::ChoosePolicy(const ValuePtr& policy, Setting& setting) {
  Experiment& experiment = setting.experiment;
  experiment.policy_label = policy->key;
  experiment.policy = Shared<Policy>(policy);
  PolicyTraits traits;
  CallPlugin(*policy, [&] { traits = experiment.policy->traits(); });
  CheckCall(policy, experiment.call.acknowledgements);
  CheckPolicyFramesFit(Parameters(setting.scenario->Member("radio")), setting.radios,
                       *setting.layout, *policy, traits, EvidentlyCodes(*policy, traits));
  CheckStaticGateways(*setting.scenario, *setting.layout, experiment);
}

Experiment ExperimentBuilder::WithClusters(const Setting& setting, const EnergyBudget& budget,
                                           const FlightPattern* pattern) {
  const ClusterLayout& layout = *setting.layout;
  Experiment experiment = setting.experiment;
  if (experiment.withholds_undeclared) WithholdUndeclared(experiment);
  experiment.sensor = budget.sensor();
  experiment.clusters = layout.clusters;
  experiment.static_gateways = layout.gateways;
  for (std::size_t i = 0; i < layout.clusters.size(); ++i) {
    const int group = layout.group_of[i];
    experiment.clusters[i].radio = setting.radios.own[group];
    experiment.clusters[i].frame_budget =
        budget.Frames({layout.groups[group], setting.radios.Of(group),
                       pattern != nullptr ? pattern->visits_per_day[i] : 0});
  }
  return experiment;
}

Experiment ExperimentBuilder::VisitedEvery(const Setting& setting, Time interval) {
  const ClusterLayout& layout = *setting.layout;
  if (std::ranges::none_of(layout.groups, &ClusterGroup::steady)) {
    return WithClusters(setting, setting.budget, nullptr);
  }
  const double per_day = kSecondsPerDay / ToSeconds(std::max<Time>(interval, 1));
  const FlightPattern pattern{.span = interval,
                              .repeats = true,
                              .visits_per_day = std::vector(layout.clusters.size(), per_day)};
  return WithClusters(setting, setting.budget.For(setting.experiment, layout, &pattern), &pattern);
}

std::shared_ptr<const FlightPattern> ExperimentBuilder::PatternOf(const Setting& setting,
                                                                  const PreparedFleet& fleet) {
  if (auto known = patterns_.Find(fleet.key)) return known;
  return patterns_.Keep(fleet.key,
                        std::make_shared<FlightPattern>(
                            FindFlightPattern(*setting.layout, fleet.uavs, setting.experiment)),
                        setting.layout->clusters.size());
}

// A plan depends on the radio, the channel and the policy only if it has asked for predictions.
std::shared_ptr<const PreparedFleet> ExperimentBuilder::FleetFor(const Setting& setting,
                                                                 const Value& policy) {
  const Value& uavs = *setting.scenario->Member("uavs");
  const Experiment& partial = setting.experiment;
  const ValueDigest general = ValueDigest(uavs.cache_key)
                                  .Add(setting.layout->key)
                                  .Add(setting.scenario->Member("terrain")->cache_key)
                                  .Add(ToSeconds(partial.radio.slot))
                                  .Add(setting.scenario->Member("duration")->digest);
  if (auto known = fleets_.Find(general)) return known;
  const ValueDigest particular = ValueDigest(setting.scenario->cache_key).Add(policy.digest);
  if (auto known = fleets_.Find(particular)) return known;

  std::shared_ptr<const RasterTerrain> terrain;
  const auto terrain_about = [&](std::optional<GeoPoint>& origin) {
    return terrain = terrains_.Make(setting.scenario->Member("terrain"), *setting.layout, origin);
  };
  std::once_flag once;
  std::optional<Experiment> experiment;
  std::optional<DeliveryPredictor> predictor;
  Survey survey{.slot = partial.radio.slot, .duration = partial.duration};
  survey.predict_delivery = [&](int site, double altitude_m, int slots) {
    std::call_once(once, [&] {
      experiment.emplace(WithClusters(setting, setting.budget, nullptr)).channel.terrain = terrain;
      predictor.emplace(*experiment);
    });
    // The analysis counts from the devices, which may stand above the ground.
    const double devices_m = setting.layout->clusters.at(site).site.center.z;
    return predictor->Delivery(site, altitude_m - devices_m, slots);
  };
  std::atomic<bool> asked_for_yields = false;
  VisitYields yields([&](Time interval) {
    asked_for_yields = true;
    Experiment visited = VisitedEvery(setting, interval);
    visited.channel.terrain = terrain;
    return visited;
  });
  survey.predict_messages = std::bind_front(&VisitYields::Messages, &yields);
  auto fleet =
      std::make_shared<PreparedFleet>(PrepareFleet(uavs, *setting.layout, survey, terrain_about));
  fleet->key = predictor || asked_for_yields ? particular : general;
  return fleets_.Keep(fleet->key, fleet, setting.layout->clusters.size());
}

std::shared_ptr<const Backhaul> ExperimentBuilder::BackhaulFor(const Value& scenario,
                                                               const ClusterLayout& layout) {
  const ValuePtr& block = scenario.Member("backhaul");
  if (block->kind == Value::Kind::kKeyword) return nullptr;
  ValueDigest key = block->cache_key;
  std::vector<std::string> names;
  for (const ValuePtr& uav : scenario.Member("uavs")->children)
    key.Add(names.emplace_back(uav->key));
  for (const StaticGatewaySpec& gateway : layout.gateways)
    key.Add(names.emplace_back(gateway.name));
  if (auto known = backhauls_.Find(key)) return known;
  const std::shared_ptr<Backhaul> backhaul = MakeModel<Backhaul>(block);
  CallPlugin(*block, [&] { backhaul->Prepare({.uavs = names}); });
  return backhauls_.Keep(key, backhaul);
}

template <typename Kind>
std::shared_ptr<const Kind> ExperimentBuilder::Shared(const ValuePtr& block) {
  if (block->kind == Value::Kind::kKeyword) return nullptr;
  std::shared_ptr<const Model> model = models_.Find(block->cache_key);
  if (model == nullptr) model = models_.Keep(block->cache_key, MakeModel<Kind>(block));
  return std::static_pointer_cast<const Kind>(model);
}

}  // namespace skyglean
