// CPU time for each replication, and frames a second, on one thread.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "input/scenario/scenario.h"
#include "sim/world.h"

namespace skyglean {
namespace {

void SimulateFrames(benchmark::State& state, const std::string& yaml, Engine engine) {
  const Experiment experiment = Scenario::Parse(yaml, "benchmark").Build(0, 0);
  World world(experiment, engine);
  const auto frames = std::ranges::find(world.series(), "frames_per_device", &Series::metric) -
                      world.series().begin();
  std::int64_t replication = 0;
  world.Run(replication++);
  double sent = 0;
  while (state.KeepRunning()) sent += world.Run(replication++)[frames].amount;
  state.SetItemsProcessed(static_cast<std::int64_t>(sent));
}

// The paper's settings, but for what is given.
std::string Hover(const std::string& policy, int devices, int slots, const std::string& more = "") {
  return "policies: {" + policy + ": {}}\nclusters: {field: {devices: " + std::to_string(devices) +
         "}}\nuavs: {scout: {trajectory: {slots: " + std::to_string(slots) + "}}}\n" + more;
}

// Masts 10 km apart on a square grid, each with its own devices within 2 km, which together send a
// message every 6 s.
std::string Masts(const std::string& policy, int masts, int devices_each, int minutes) {
  const int side = static_cast<int>(std::ceil(std::sqrt(masts)));
  std::string gateways = "gateways:\n";
  std::string clusters = "clusters:\n";
  for (int i = 0; i < masts; ++i) {
    const std::string place = absl::StrCat("[", i % side * 10'000, ", ", i / side * 10'000);
    absl::StrAppend(&gateways, "  g", i, ": {position: ", place, ", 15]}\n");
    absl::StrAppend(&clusters, "  c", i, ": {center: ", place, "], devices: ", devices_each,
                    ", placement: {radius: 2 km}, traffic: {type: poisson, payload: 19 B, period: ",
                    6 * devices_each, "}}\n");
  }
  return absl::StrCat(gateways, clusters, "duration: ", minutes, " min\npolicies: {p: ", policy,
                      R"(}
wakeup: always
radio: {region: EU868, bands: 3, spreading_factors: [7], demodulators: 8}
sensor: {receive_current: 11.5 mA}
channel: {path_loss: {exponent: 3.76, reference_loss: 7.7 dB}})");
}

// One gateway, 15 m up, and devices within 5 km that send at any time, as ns-3's lorawan module is
// usually run. Each sends 100 frames.
std::string Uplinks(int devices, int period_s) {
  return absl::StrCat(
      "clusters: {field: {devices: ", devices,
      ", placement: {radius: 5 km}, traffic: {type: periodic, payload: 32 B, period: ", period_s,
      "}}}\nuavs: {scout: {trajectory: {altitude: 15 m, duration: ", 100 * period_s, R"(}}}
policies: {aloha: {}}
wakeup: always
radio: {bands: 3, spreading_factors: [7, 8, 9, 10, 11, 12], demodulators: 8}
channel:
  path_loss: {exponent: 3.76, reference_loss: 7.7 dB}
  fading: none
  reception: {type: cumulative, thresholds: goursaud})");
}

// The paper's hover many times over, all at once and 10 km apart.
std::string ScatteredUavs(int count) {
  const int side = static_cast<int>(std::ceil(std::sqrt(count)));
  std::string clusters = "clusters:\n";
  std::string uavs = "uavs:\n";
  for (int i = 0; i < count; ++i) {
    absl::StrAppend(&clusters, "  c", i, ": {center: [", i % side * 10'000, ", ", i / side * 10'000,
                    "]}\n");
    absl::StrAppend(&uavs, "  u", i, ": {trajectory: {type: hover, cluster: c", i, "}}\n");
  }
  return clusters + uavs + "policies: {fountain: {}}";
}

const bool kRegistered = [] {
  const auto add = [](const std::string& name, const std::string& yaml,
                      Engine engine = Engine::kAuto) {
    benchmark::RegisterBenchmark(name.c_str(), SimulateFrames, yaml, engine)
        ->Unit(benchmark::kMicrosecond);
  };
  for (const std::string policy : {"fountain", "replication", "baseline", "systematic", "adaptive",
                                   "staggered", "acknowledged"}) {
    const std::string call = policy == "acknowledged" ? "call: {acknowledgements: true}" : "";
    add("paper/" + policy, Hover(policy, 30, 30, call));
    add("tenfold/" + policy, Hover(policy, 300, 30, call + "\nradio: {bands: 80}"));
  }
  add("paper/fountain_event", Hover("fountain", 30, 30), Engine::kEvent);
  add("paper/acknowledged_event", Hover("acknowledged", 30, 30, "call: {acknowledgements: true}"),
      Engine::kEvent);
  add("paper/fountain_m2.5", Hover("fountain", 30, 30, "channel: {fading: {m: 2.5}}"));
  for (const int devices : {100, 1000, 3000, 30'000}) {
    add(absl::StrCat("uplinks/light_", devices), Uplinks(devices, 2 * devices));
    add(absl::StrCat("uplinks/heavy_", devices), Uplinks(devices, devices / 10));
  }
  for (const int uavs : {10, 100, 1000})
    add(absl::StrCat("scattered_uavs/", uavs), ScatteredUavs(uavs));
  add("equal_load/30", Hover("fountain", 30, 30));
  add("equal_load/300", Hover("fountain", 300, 300));
  add("equal_load/3000", Hover("fountain", 3000, 3000));
  add("idle/3e3_slots", Hover("fountain", 30, 3000));
  add("idle/3e6_slots", Hover("fountain", 30, 3'000'000));
  const std::string one_cell = "radio: {bands: 1}\nwakeup: always\n";
  const std::string cumulative = one_cell + "channel: {reception: cumulative}";
  add("overload/1000", Hover("baseline", 1000, 1, one_cell));
  add("overload/10000", Hover("baseline", 10'000, 1, one_cell));
  add("overload/cumulative_1000", Hover("baseline", 1000, 1, cumulative));
  add("overload/cumulative_10000", Hover("baseline", 10'000, 1, cumulative));
  const std::string unaligned =
      "radio: {bands: 1, clock_error: 5 ms}\nwakeup: always\n"
      "backhaul: {type: simgrid, bandwidth: 1 Mbit/s}";
  add("overload/backhaul_1000", Hover("baseline", 1000, 1, unaligned));
  add("overload/backhaul_10000", Hover("baseline", 10'000, 1, unaligned));
  const auto held = [](int devices) {
    return "policies: {aloha: {}}\nclusters: {field: {devices: " + std::to_string(devices) +
           ", traffic: {type: poisson, period: 1 s}}}\nradio: {bands: 1}\nwakeup: always\n"
           "uavs: {held: {trajectory: {slots: 1}}, listening: {trajectory: {slots: 4}}}\n"
           "backhaul: {type: simgrid, bandwidth: 100 bit/s, hold: until_uploaded}";
  };
  add("overload/held_1000", held(1000));
  add("overload/held_10000", held(10'000));
  const std::string confirmed = "{type: lorawan, confirmed: true, transmissions: 3}";
  for (const auto& [name, policy] :
       {std::pair<std::string, std::string>{"aloha", "aloha"}, {"confirmed", confirmed}}) {
    const std::string prefix = "masts/" + name;
    add(prefix + "_1x100", Masts(policy, 1, 100, 1440));
    add(prefix + "_1x100000", Masts(policy, 1, 100'000, 200'000));
    add(prefix + "_100x100", Masts(policy, 100, 100, 240));
    add(prefix + "_1000x100", Masts(policy, 1000, 100, 200));
  }
  return true;
}();

}  // namespace
}  // namespace skyglean
