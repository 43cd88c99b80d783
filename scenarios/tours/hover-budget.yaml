# The clusters of an invented farm hold from 4 to 120 devices. In the same flight time, how much
# more data arrives if each hover is as long as its cluster needs, and who pays for it?
name: hover-budget
replications: 500

cluster_sites:
  file: farm.csv

uavs:
  scout:
    trajectory: {type: tour, speed: 15 m/s, altitude: 10 m, climb_rate: 2 m/s, min_slots: 10}
    battery: 40 Wh

policies:
  fountain: {redundancy: 3}

sweep:
  uavs.scout.trajectory.slots: [20, 40, 80]
  uavs.scout.trajectory.hover: [equal, optimized]
