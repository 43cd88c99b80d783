// Small scenarios that between them use every model which has a memory.
#ifndef SKYGLEAN_TESTS_CAMPAIGN_DEPLOYMENTS_H_
#define SKYGLEAN_TESTS_CAMPAIGN_DEPLOYMENTS_H_

#include <string>
#include <vector>

#include "support/files.h"

namespace skyglean::test {

// It ends in mid-tour, with messages, transfers and empty batteries left over.
inline constexpr const char* kTouredFarm = R"(
replications: 11
duration: 50 min
terrain: {file: hill.asc, antenna_height: 1 m}
clusters:
  near: {center: [-300, 0], devices: 8, traffic: {type: poisson, period: 2 min}}
  far: {center: [300, 0], devices: 6, traffic: {type: periodic, period: 3 min}, buffer: 4}
uavs:
  scout:
    trajectory: {type: tour, depot: [-400, 100], altitude: 40 m, climb_rate: 3 m/s,
                 repeat: forever, slots: 60, until_quiet: 8, order: stalest}
    battery: 40 Wh
    recharge: 5 min
radio: {bands: 2}
call: {acknowledgements: true, round_slots: 20}
wakeup: {type: link_budget, sensitivity: -65 dBm, probability: 0.6}
channel:
  antennas: {device: dipole, uav: patch}
  shadowing: log_normal
  fading: {type: rician, coherence_time: 2 s}
  losses: {dropout: {probability: 0.05}}
sensor: {receive_current: 11.5 mA, sleep_current: 2 uA, battery: {capacity: 0.1 mAh, lifetime: none}}
processes: {jammer: {position: [300, 50], period: 3 s}}
backhaul: {type: simgrid, bandwidth: 300 bit/s, buffer: 1 kB, hold: when_full,
           outages: [{start: 5 min, duration: 1 min, every: 7 min}],
           coverage: {station: [-400, 0, 15], rates: [{within: 2 km, bandwidth: 1 kbit/s}]},
           processing: {at: uav, work: 1 Mflop, power: {idle: 1 W, busy: 4 W}}}
breakdown: {devices: true, spreading_factors: true, gateways: true, interval: 10 min}
policies: {acknowledged: {keep: true}, sliding_window: {}, irsa: {}, adaptive: {}}
sweep: {channel.cancellation: [null, imperfect]}
)";

inline constexpr const char* kFarmWithMasts = R"(
replications: 11
duration: 10 min
clusters:
  field:
    devices: 6
    placement: {radius: 2 km}
    traffic: {type: poisson, period: 20 s, payload: 20 B}
gateways: {east: {position: [900, 0, 15]}, west: {position: [-900, 0, 15]}}
radio: {region: EU868, bands: 3, demodulators: 2, spreading_factors: [7, 8, 9, 10]}
wakeup: always
channel:
  path_loss: {type: power_law, exponent: 3.2}
  antennas: {device: dipole, gateway: dipole}
  shadowing: log_normal
  fading: {type: nakagami, coherence_time: 1 min}
sensor: {receive_current: 11.5 mA}
processes: {jammer: {band: 0, period: 2 s, power: 30 dBm}}
backhaul: {type: simgrid, platform: masts.xml}
breakdown: {spreading_factors: true, gateways: true}
policies:
  lorawan: {adr: chirpstack, confirmed: true, transmissions: 2}
  csma: {redundancy: 1}
  sliding_window: {slotted: false}
)";

inline constexpr const char* kMasts = R"(<?xml version='1.0'?>
<!DOCTYPE platform SYSTEM 'https://simgrid.org/simgrid.dtd'>
<platform version='4.1'><zone id='farm' routing='Full'>
<host id='east' speed='1f'/><host id='west' speed='1f'/><host id='sink' speed='1f'/>
<link id='air' bandwidth='8Bps' latency='20ms' bandwidth_file='air.txt'>
<prop id='wattage_range' value='1:3'/></link>
<route src='east' dst='sink'><link_ctn id='air'/></route>
<route src='west' dst='sink'><link_ctn id='air'/></route>
</zone></platform>
)";

// Returns the paths of the scenarios.
inline std::vector<std::string> WriteDeployments(const TemporaryFolder& folder) {
  folder.Write("hill.asc",
               "ncols 3\nnrows 3\nxllcenter -600\nyllcenter -600\ncellsize 600\n"
               "0 30 0\n5 60 10\n0 20 0\n");
  folder.Write("masts.xml", kMasts);
  folder.Write("air.txt", "STOCHASTIC LOOP\nEXP 0.01 UNIF 1 4\n");
  return {folder.Write("toured.yaml", kTouredFarm), folder.Write("masts.yaml", kFarmWithMasts)};
}

}  // namespace skyglean::test

#endif  // SKYGLEAN_TESTS_CAMPAIGN_DEPLOYMENTS_H_
