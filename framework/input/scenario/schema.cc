#include "input/scenario/schema.h"

#include <string>
#include <utility>
#include <vector>

#include "input/scenario/breakdown_block.h"
#include "input/scenario/call_block.h"
#include "input/scenario/channel_block.h"
#include "input/scenario/cluster_sites.h"
#include "input/scenario/energy_budget.h"
#include "input/scenario/gateway_blocks.h"
#include "input/scenario/policy_needs.h"
#include "input/scenario/radio_block.h"
#include "input/scenario/reception_fit.h"
#include "input/scenario/terrain_block.h"
#include "skyglean/backhaul.h"
#include "skyglean/channel.h"
#include "skyglean/cluster.h"
#include "skyglean/policy.h"
#include "skyglean/process.h"
#include "skyglean/trajectory.h"

namespace skyglean {
namespace {

constexpr double kLongestTimeS = 10'000 * 86400.0;

template <typename Kind>
Parameter DeclareModel(const std::string& help) {
  return Parameter::Plugin(Kind::kKind, Kind::kKind, help);
}

std::vector<Parameter> ClusterContentKeys() {
  return {
      Parameter::Integer("devices", "Number of devices, unless the placement fixes it")
          .Default("30")
          .Range(1, kMaxClusterDevices),
      DeclareModel<Placement>("Where the devices are, around the centre").Default("disk"),
      DeclareModel<Traffic>("The messages that each device generates").Default("batch"),
      Parameter::Integer("buffer", "Messages that a device can keep")
          .Default("unlimited")
          .Range(1, 1e9)
          .Keyword("unlimited"),
      Parameter::Choice("overflow", {"drop_oldest", "drop_newest"}, "What a full buffer does")
          .Default("drop_oldest"),
      DeclareClusterRadio(),
  };
}

Parameter DeclareClusters() {
  std::vector<Parameter> keys = ClusterContentKeys();
  keys.insert(keys.begin(),
              Parameter::Point("center", "East and north of the origin").Default("[0, 0]"));
  return Parameter::Block("clusters", std::move(keys),
                          "Groups of devices; there is no default one beside cluster_sites")
      .Named()
      .Default("{field: {}}");
}

Parameter DeclareClusterSites() {
  std::vector<Parameter> keys = ClusterSitesParameters();
  keys.push_back(Parameter::Block("each", ClusterContentKeys(), "What each of the clusters holds"));
  return Parameter::Block("cluster_sites", std::move(keys), "Clusters from a file of positions")
      .Optional();
}

Parameter DeclareUavs() {
  std::vector<Parameter> keys = {
      DeclareModel<Trajectory>("Where it flies and whom it calls").Default("hover"),
      DeclareModel<Propulsion>("The power that flying takes").Default("rotary_wing"),
      Parameter::Number("battery", Unit::kJoule, "Capacity of its battery")
          .Default("unlimited")
          .Positive(3.6e9)
          .Keyword("unlimited"),
      Parameter::Number("reserve", Unit::kFraction, "Share of the battery that plans leave unused")
          .Default("20%")
          .Range(0, 0.99),
      Parameter::Number("recharge", Unit::kSecond, "Time to recharge or swap the battery")
          .Default("0 s")
          .Range(0, kLongestTimeS),
  };
  return Parameter::Block("uavs", std::move(keys), "The flying gateways")
      .Named()
      .Default("{scout: {}}");
}

Parameter DeclareChannel() {
  std::vector<Parameter> keys = {
      DeclareModel<PathLoss>("Loss with distance").Default("power_law"),
      DeclareAntennas(),
      DeclareLosses(),
      DeclareModel<Shadowing>("Slow variation, from place to place")
          .Default("none")
          .Keyword("none"),
      DeclareModel<Fading>("Fast variation, from frame to frame").Default("nakagami"),
      DeclareModel<Noise>("The receiver's noise").Default("thermal"),
      DeclareModel<Reception>("Which overlapping frames survive").Default("strongest_interferer"),
      DeclarePreambleGrace(),
      DeclareCancellation(),
  };
  return Parameter::Block("channel", std::move(keys), "The path from a device to a UAV");
}

Parameter DeclareOrigin() {
  std::vector<Parameter> keys = {
      Parameter::Number("latitude", Unit::kDegree, "North of the equator").Range(-90, 90),
      Parameter::Number("longitude", Unit::kDegree, "East of Greenwich").Range(-180, 180),
  };
  return Parameter::Block("origin", std::move(keys),
                          "Where [0, 0] lies; if not given, a site file or a mission may fix it")
      .Optional();
}

Parameter DeclareScenario() {
  std::vector<Parameter> keys = {
      Parameter::Integer("version", "Version of the scenario format").Default("1").Range(1, 1),
      Parameter::File(
          "extend", "A scenario that this one changes, or a shipped one such as presets/field.yaml")
          .Optional(),
      Parameter::Text("name", "Title of the results; if not given, the file's name").Optional(),
      Parameter::Integer("seed", "All randomness follows from it").Default("1").Range(0, 0x1p64),
      Parameter::Integer("replications", "Independent runs at each point")
          .Default("10000")
          .Range(1, 1e12),
      Parameter::Number("duration", Unit::kSecond,
                        "Length of a replication; if not given, until every UAV is done")
          .Optional()
          .Positive(kLongestTimeS),
      Parameter::File("plugins", "Shared libraries or Python files with further models")
          .List()
          .Optional(),
      DeclareOrigin(),
      DeclareTerrain(),
      DeclareClusters(),
      DeclareClusterSites(),
      DeclareUavs(),
      DeclareGateways(),
      DeclareGatewaySites(),
      DeclareRadio(),
      DeclareModel<Wakeup>("Whether a device hears a wake-up call").Default("bernoulli"),
      DeclareCall(),
      DeclareChannel(),
      DeclareSensor(),
      DeclareModel<Backhaul>("The path from the UAVs to the sink")
          .Default("ideal")
          .Keyword("ideal"),
      Parameter::Plugin("processes", ProcessModel::kKind,
                        "Further actors and observers; each label is also its default type")
          .Named()
          .Optional(),
      Parameter::Plugin("policies", Policy::kKind,
                        "The policies to compare; each label is also its default type")
          .Named(),
      DeclareWithholding(),
      DeclareBreakdown(),
      Parameter::Block("sweep", {},
                       "Paths, each with a list of values, {from, to, step} or {cases: {NAME: "
                       "value}}; also \"together\" and \"exclude\"")
          .Optional(),
  };
  return Parameter::Block("", std::move(keys), "A scenario");
}

}  // namespace

const Parameter& ScenarioSchema() {
  static const Parameter schema = DeclareScenario();
  return schema;
}

}  // namespace skyglean
