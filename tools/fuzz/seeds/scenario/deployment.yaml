duration: 2 d
clusters:
  field:
    center: [400, 0]
    devices: 20
    placement: {type: rectangle, width: 1 km, length: 600 m}
    traffic: {type: periodic, period: 1 h, payload: 20 B}
  ridge:
    center: [900, 0]
    radio: {spreading_factors: [10, 11], power: 20 dBm}
    traffic: {type: poisson, period: 10 min}
gateways: {mast: {position: [1100, 0, 15]}}
uavs:
  scout:
    trajectory: {type: tour, depot: [0, 0], start: 12 h, every: 1 d, slots: 120, until_quiet: 8}
    battery: 60 Wh
    recharge: 20 min
call: {acknowledgements: true, round_slots: 20}
sensor: {sleep_current: 2 uA, receive_current: 11.5 mA, battery: {capacity: 2400 mAh}}
breakdown: {devices: true, spreading_factors: true, gateways: true, interval: 1 d}
policies: {acknowledged: {keep: true}}
