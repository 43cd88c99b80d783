#policies.*.redundancy=max
x-a: &a {devices: 1e1, buffer: 8}
clusters: {n: *a, s: {<<: *a, center: [1 km, -5], placement: grid}}
sensor: {battery: {capacity: 900 mAh}}
policies: {baseline: , "f.1": {type: fountain, field: 16}}
sweep:
  channel.fading: [none, {m: 1}]
  together: {radio.power: {from: 2, to: 6, step: 4}, clusters.*.center.0: [0, 9]}
  exclude: [{channel.fading: none, radio.power: [2]}]
