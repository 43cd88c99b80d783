# A platform of one's own: the UAVs' rate falls with their distance from a mast, and an edge server
# compresses their data before a slow satellite link. What does compression gain?
version: 1
name: edge-compression
seed: 1
replications: 200

clusters:
  east-near: {center: [600, 0]}
  east-far: {center: [1500, 0]}
  west-near: {center: [-600, 0]}
  west-far: {center: [-1500, 0]}

uavs:
  east:
    trajectory: {type: tour, depot: [0, 0], order: listed, clusters: [east-near, east-far]}
  west:
    trajectory: {type: tour, depot: [0, 0], order: listed, clusters: [west-near, west-far]}

backhaul:
  type: simgrid
  platform: edge.xml
  sink: cloud
  coverage:
    station: [0, 0, 15]
    rates:
      - {within: 500 m, bandwidth: 1 Mbit/s}
      - {within: 1 km, bandwidth: 50 kbit/s}
  processing: {at: edge, host: barn, work: 50 kflop}

policies:
  fountain: {redundancy: 5}

sweep:
  backhaul.processing.output: [100%, 50%, 20%]
