duration: 1 d
clusters: {a: {center: [300, 0], devices: 4}, b: {center: [0, 900]}, c: {center: [-50, -700, 2]}}
uavs:
  u: {trajectory: {type: tour, hover: optimized, slots: 4, min_slots: 2, climb_rate: 2}, battery: 9 Wh}
  v: {trajectory: {type: tour, hover_budget: 9 s, hover_variation: 50%, every: 2 h}, recharge: 1 h}
  w: {trajectory: {type: tour, hover: none, clusters: [b], order: listed, depot: [0, 0], repeat: 2}}
policies: {baseline: {}}
