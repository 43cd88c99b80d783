# Pure ALOHA without capture delivers exp(-2 (n - 1) airtime / period). At 200 devices this is the
# case for which Bor et al. (2016) report 0.51 from LoRaSim; the formula gives 0.506.
name: pure-aloha
replications: 100

clusters:
  field:
    devices: 200
    traffic: {type: poisson, period: 1000 s, payload: 20 B}

uavs:
  gateway:
    trajectory: {type: hover, duration: 10 h}

radio: {bands: 1, spreading_factors: [12], coding_rate: 4/8}
wakeup: {type: always}
channel:
  fading: {type: none}
  reception: {type: collision}

policies:
  aloha: {}

sweep:
  clusters.field.devices: [50, 100, 200, 400, 800]
