duration: 2 h
clusters: {a: {}, b: {center: [400, 90]}}
uavs:
  u: {trajectory: {type: waypoints, points: [[0, 0], [400, 0, 20]], holds: [5, 0], laps: 3}}
  v: {trajectory: {type: lawnmower, spacing: 60, depot: [0, -90], climb_rate: 2, every: 1 h}}
  w: {trajectory: {type: orbit, radius: 200, laps: forever, start: 9 s, range: 80}}
policies: {baseline: {}}
