# Sensors at 21 invented wells each take a reading every 20 minutes, and keep the last six. UAVs
# tour them without a break for a day. How much fresher is the data with three UAVs than with one?
name: fleet
replications: 40
duration: 1 d
origin: {latitude: -34.21, longitude: 142.07}

cluster_sites:
  file: wells.csv
  each:
    devices: 8
    traffic: {type: periodic, period: 20 min}
    buffer: 6

uavs:
  a: &uav
    trajectory: {type: tour, depot: [0, 0], altitude: 30 m, climb_rate: 3 m/s, repeat: forever}
    battery: 40 Wh
    recharge: 45 min

policies:
  systematic: {redundancy: 3}

sweep:
  uavs:
    cases:
      one UAV: {a: *uav}
      two UAVs: {a: *uav, b: *uav}
      three UAVs: {a: *uav, b: *uav, c: *uav}
