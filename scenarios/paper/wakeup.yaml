# Sistu and Borkotoky, first experiment: how delivery depends on hearing the wake-up call.
# Every value but the name, the policies and the sweep is also the default.
version: 1
name: wakeup-probability
seed: 1
replications: 10000

clusters:
  field:
    center: [0, 0]
    devices: 30
    placement: {type: disk, radius: 30 m}
    traffic: {type: batch, messages: 5, payload: 50 B}

uavs:
  scout:
    trajectory: {type: hover, altitude: 10 m, slots: 30}

radio: {bands: 8, spreading_factors: [7, 8, 9], bandwidth: 125 kHz, coding_rate: 4/5, power: 14 dBm}
wakeup: {type: bernoulli, probability: 0.25}

channel:
  path_loss: {type: power_law, exponent: 2.5}
  fading: {type: nakagami, m: 3}
  noise: {type: thermal, figure: 6 dB}
  reception: {type: strongest_interferer, thresholds: croce}

policies:
  baseline: {}
  tdma: {}
  replication: {redundancy: 5}
  fountain: {redundancy: 5, field: 256}

sweep:
  wakeup.probability: {from: 0.1, to: 1, step: 0.1}
