# Benchmark suite v1, which `skyglean bench` runs. Its cases never change.
# This one has the settings of Sistu and Borkotoky, and each of the others departs from it.
version: 1
name: paper
seed: 1
replications: 2000

clusters:
  field:
    devices: 30
    placement: {type: disk, radius: 30 m}
    traffic: {type: batch, messages: 5, payload: 50 B}

uavs:
  scout:
    trajectory: {type: hover, altitude: 10 m, slots: 30}

radio: {bands: 8, spreading_factors: [7, 8, 9], bandwidth: 125 kHz, power: 14 dBm, min_power: -9 dBm}
wakeup: {type: bernoulli, probability: 0.25}
call: {cluster_size: true, acknowledgements: false, signal_error: 0 dB}
sensor: {max_frames: 10}

channel:
  path_loss: {type: power_law, exponent: 2.5}
  fading: {type: nakagami, m: 3}
  noise: {type: thermal, figure: 6 dB}
  reception: {type: strongest_interferer, thresholds: croce}

policies:
  baseline: {}
  tdma: {}
  replication: {redundancy: max}
  fountain: {redundancy: max}
  systematic: {redundancy: max}
  adaptive: {redundancy: max}
