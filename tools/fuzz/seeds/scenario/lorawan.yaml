duration: 5 h
clusters: {field: {devices: 9, traffic: {type: periodic, period: 1 h}}}
gateways: {mast: {position: [100, 0, 15]}}
uavs: {}
wakeup: always
radio: {region: EU868, bands: 8, demodulators: 8}
channel: {path_loss: air_to_ground, shadowing: log_normal, antennas: {device: dipole}}
policies: {lorawan: {adr: chirpstack}}
