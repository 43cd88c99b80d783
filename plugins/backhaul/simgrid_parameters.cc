#include "backhaul/simgrid_parameters.h"

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "backhaul/shared_link.h"
#include "skyglean/text_file.h"

namespace skyglean {
namespace {

constexpr double kLongestS = 1e9;

// These are not declared as defaults, because with a platform the keys must stay absent.
constexpr double kDefaultBitPerS = 1e6;
constexpr double kDefaultLatencyS = 0.01;
constexpr double kDefaultFlopPerS = 1e9;

double NumberOr(const Parameters& block, std::string_view key, double fallback) {
  return block.Has(key) ? block.Number(key) : fallback;
}

Parameter Bandwidth(std::string help) {
  return Parameter::Number("bandwidth", Unit::kBitPerSecond, std::move(help)).Range(1, 1e15);
}

Parameter Seconds(std::string name, std::string help) {
  return Parameter::Number(std::move(name), Unit::kSecond, std::move(help)).Range(0, kLongestS);
}

Parameter Power(std::string name, std::string help) {
  return Parameter::Block(
             std::move(name),
             {Parameter::Number("idle", Unit::kWatt, "Without load").Default("0 W").Range(0, 1e9),
              Parameter::Number("busy", Unit::kWatt, "At full load").Range(0, 1e9)},
             std::move(help))
      .Optional();
}

Parameter OutagesParameter() {
  return Parameter::Block(
             "outages",
             {Seconds("start", "When the link goes down"),
              Seconds("duration", "How long it stays down").Keyword("forever"),
              Seconds("every", "Repeats with this period").Range(1e-3, kLongestS).Optional(),
              Parameter::Text("uav", "The UAV that is cut off; all if left out").Optional()},
             "Times without a link. An upload pauses, and then carries on")
      .List()
      .Optional();
}

Parameter CoverageParameter() {
  return Parameter::Block(
             "coverage",
             {Parameter::Point("station", "Where the ground station is").Default("[0, 0]"),
              Parameter::Block(
                  "rates",
                  {Parameter::Number("within", Unit::kMetre, "Distance from the station")
                       .Positive(1e8),
                   Bandwidth("A UAV's rate up to that distance")},
                  "From near to far; beyond the last there is no link")
                  .List()},
             "Makes each UAV's rate depend on its position")
      .Optional();
}

Parameter ProcessingParameter() {
  return Parameter::Block(
             "processing",
             {Parameter::Choice("at", {"uav", "edge"}, "Before the upload, or after it"),
              Parameter::Number("work", Unit::kFlop, "Work for each byte").Positive(1e15),
              Parameter::Number("output", Unit::kFraction, "Size of the result, over the input's")
                  .Default("100%")
                  .Range(0, 1000),
              Parameter::Number("speed", Unit::kFlopPerSecond,
                                "Of the computer, by default 1 Gflop/s; not with a platform")
                  .Optional()
                  .Range(1, 1e21),
              Power("power", "Of each such computer; not with a platform"),
              Parameter::Text("host", "The platform's edge server; the sink if left out")
                  .Optional()},
             "Computation on the way to the sink")
      .Optional();
}

int FindUav(const Parameters& block, std::string_view key, const std::string& name,
            std::span<const std::string> uavs) {
  const auto uav = std::ranges::find(uavs, name);
  if (uav != uavs.end()) return static_cast<int>(uav - uavs.begin());
  block.Fail(key, absl::StrCat("there is no UAV \"", name, "\"; the scenario has ",
                               absl::StrJoin(uavs, ", ")));
}

void Forbid(const Parameters& block, std::initializer_list<const char*> keys,
            const std::string& cause) {
  for (const char* key : keys) {
    if (block.Has(key)) block.Fail(key, cause);
  }
}

PowerRange ReadPowerRange(const Parameters& block, std::string_view key) {
  if (!block.Has(key)) return {};
  const Parameters power = block.Block(key);
  if (power.Number("busy") < power.Number("idle")) power.Fail("busy", "must be at least `idle`");
  return {power.Number("idle"), power.Number("busy")};
}

protocol::Processing ReadProcessing(const Parameters& parameters) {
  using Place = protocol::Processing::Place;
  if (!parameters.Has("processing")) return {};
  const Parameters block = parameters.Block("processing");
  if (block.Is("at", "uav")) Forbid(block, {"host"}, "only `at: edge` takes a host");
  return {block.Is("at", "uav") ? Place::kUav : Place::kEdge, block.Number("work"),
          block.Number("output")};
}

SharedLink ReadSharedLink(const Parameters& parameters) {
  const std::string cause = "names a host, so it needs a `platform`";
  Forbid(parameters, {"uavs", "sink"}, cause);
  SharedLink link{NumberOr(parameters, "bandwidth", kDefaultBitPerS),
                  NumberOr(parameters, "latency", kDefaultLatencyS),
                  ReadPowerRange(parameters, "link_power")};
  if (parameters.Has("coverage") && !parameters.Has("bandwidth")) {
    link.bit_per_s =
        std::ranges::max(ReadCoverage(parameters).rings, {}, &Coverage::Ring::bit_per_s).bit_per_s;
  }
  if (parameters.Has("processing")) {
    const Parameters processing = parameters.Block("processing");
    Forbid(processing, {"host"}, cause);
    link.flop_per_s = NumberOr(processing, "speed", kDefaultFlopPerS);
    link.host_power = ReadPowerRange(processing, "power");
  }
  return link;
}

void ReadPlatform(const Parameters& parameters, std::span<const std::string> uavs,
                  protocol::Setup& setup) {
  const std::string cause = "has no effect with a `platform`; set it in the platform's file";
  Forbid(parameters, {"bandwidth", "latency", "link_power"}, cause);
  setup.platform_name = parameters.Text("platform");
  setup.platform_xml = ReadTextFile(setup.platform_name);
  setup.edge_host = setup.sink_host = parameters.Has("sink") ? parameters.Text("sink") : "sink";
  if (parameters.Has("processing")) {
    const Parameters processing = parameters.Block("processing");
    Forbid(processing, {"speed", "power"}, cause);
    if (processing.Has("host")) setup.edge_host = processing.Text("host");
  }
  setup.uav_hosts.assign(uavs.begin(), uavs.end());
  if (!parameters.Has("uavs")) return;
  for (const Parameters& entry : parameters.Blocks("uavs")) {
    setup.uav_hosts[FindUav(entry, "", entry.key(), uavs)] = entry.Text("host");
  }
}

}  // namespace

std::vector<Parameter> SimGridParameters() {
  return {
      Bandwidth(
          "Of the link that all UAVs share; by default 1 Mbit/s, or the best rate of `coverage`")
          .Optional(),
      Seconds("latency", "Of that link; by default 10 ms").Optional(),
      Power("link_power", "Of that link"),
      Parameter::File("platform", "A SimGrid platform in XML, in place of that link").Optional(),
      Parameter::Block("uavs", {Parameter::Text("host", "The platform's host that is this UAV")},
                       "By name, the UAVs whose host does not have the same name")
          .Named()
          .Optional(),
      Parameter::Text("sink", "The platform's host that is the sink; by default `sink`").Optional(),
      Parameter::Choice("forward", {"at_once", "after_visit", "at_depot"},
                        "When a UAV hands its data to the backhaul")
          .Default("after_visit"),
      Parameter::Number("buffer", Unit::kByte, "What each UAV can store; unlimited if left out")
          .Range(1, 1e18)
          .Optional(),
      Parameter::Choice("overflow", {"drop_oldest", "drop_newest"},
                        "Which waiting messages a full buffer loses")
          .Default("drop_oldest"),
      Parameter::Choice("hold", {"never", "when_full", "until_uploaded"},
                        "Whether a UAV waits at a stop for room for another such stop, or until "
                        "its buffer is empty")
          .Default("never"),
      Seconds("max_hold", "The longest wait at one stop").Default("1 h"),
      OutagesParameter(),
      CoverageParameter(),
      ProcessingParameter(),
      Seconds("drain_time", "How long transfers go on after the last flight, without a `duration`")
          .Default("24 h"),
      Seconds("timeout", "Wall-clock time after which SimGrid counts as stuck")
          .Default("60 s")
          .Range(1e-3, 1e6),
  };
}

Forwarding ReadForwarding(const Parameters& parameters) {
  Forwarding rules;
  if (parameters.Is("forward", "at_once")) rules.when = Forwarding::When::kAtOnce;
  if (parameters.Is("forward", "at_depot")) rules.when = Forwarding::When::kAtDepot;
  if (parameters.Has("buffer")) {
    rules.buffer_bytes = static_cast<std::int64_t>(parameters.Number("buffer"));
  }
  rules.drop = parameters.Is("overflow", "drop_oldest") ? Forwarding::Drop::kOldest
                                                        : Forwarding::Drop::kNewest;
  if (parameters.Is("hold", "when_full")) rules.hold = Forwarding::Hold::kWhenFull;
  if (parameters.Is("hold", "until_uploaded")) rules.hold = Forwarding::Hold::kUntilUploaded;
  rules.max_hold = parameters.Duration("max_hold");
  rules.drain_time = parameters.Duration("drain_time");
  return rules;
}

Coverage ReadCoverage(const Parameters& parameters) {
  if (!parameters.Has("coverage")) return {};
  const Parameters block = parameters.Block("coverage");
  Coverage coverage{block.Point("station")};
  for (const Parameters& ring : block.Blocks("rates")) {
    if (!coverage.rings.empty() && ring.Number("within") <= coverage.rings.back().within_m) {
      ring.Fail("within", "must be farther than the one before; list the rates from near to far");
    }
    coverage.rings.push_back({ring.Number("within"), ring.Number("bandwidth")});
  }
  if (coverage.rings.empty()) block.Fail("rates", "needs at least one rate");
  return coverage;
}

std::vector<Outage> ReadOutages(const Parameters& parameters, std::span<const std::string> uavs) {
  if (!parameters.Has("outages")) return {};
  std::vector<Outage> outages;
  for (const Parameters& block : parameters.Blocks("outages")) {
    Outage& outage = outages.emplace_back();
    outage.start = block.Duration("start");
    if (!block.Is("duration", "forever")) outage.duration = block.Duration("duration");
    if (block.Has("every")) outage.every = block.Duration("every");
    if (outage.every && *outage.every <= outage.duration) {
      block.Fail("every", "must be longer than the outage's duration");
    }
    if (block.Has("uav")) outage.uav = FindUav(block, "uav", block.Text("uav"), uavs);
  }
  return outages;
}

protocol::Setup ReadSetup(const Parameters& parameters, std::span<const std::string> uavs) {
  protocol::Setup setup{.processing = ReadProcessing(parameters),
                        .own_links = parameters.Has("coverage")};
  if (parameters.Has("platform")) {
    ReadPlatform(parameters, uavs, setup);
  } else {
    DescribePlatform(ReadSharedLink(parameters), static_cast<int>(uavs.size()), setup);
  }
  return setup;
}

}  // namespace skyglean
