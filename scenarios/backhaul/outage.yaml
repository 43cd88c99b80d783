# Two UAVs share one narrow link to the sink, and it is down for three minutes in mid-tour. Their
# buffers hold less than two stops' data. Is it worth waiting at a stop for the link to come back?
version: 1
name: shared-backhaul-outage
seed: 1
replications: 200

clusters:
  east-1: {center: [600, 0]}
  east-2: {center: [1200, 0]}
  east-3: {center: [1200, 600]}
  east-4: {center: [600, 600]}
  west-1: {center: [-600, 0]}
  west-2: {center: [-1200, 0]}
  west-3: {center: [-1200, -600]}
  west-4: {center: [-600, -600]}

uavs:
  east:
    trajectory: {type: tour, depot: [0, 0], order: listed, clusters: [east-1, east-2, east-3, east-4]}
  west:
    trajectory: {type: tour, depot: [0, 0], order: listed, clusters: [west-1, west-2, west-3, west-4]}

backhaul:
  type: simgrid
  bandwidth: 10 kbit/s
  latency: 50 ms
  forward: after_visit
  buffer: 12 kB
  overflow: drop_oldest
  outages:
    - {start: 80 s, duration: 3 min}
  link_power: {idle: 0.5 W, busy: 3 W}

policies:
  baseline: {}
  fountain: {redundancy: 5}

sweep:
  backhaul.hold: [never, when_full]
