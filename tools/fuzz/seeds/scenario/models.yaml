#channel.fading.type=rician
duration: 1 h
origin: {latitude: 47, longitude: 8.5 deg}
clusters: {c: {traffic: {type: poisson, period: 1000 s}}}
uavs: {u: {trajectory: {duration: 10 min}, battery: 100 Wh, reserve: 5%}, v: {trajectory: orbit}}
radio: {spreading_factors: 7, slot: 1 s, dwell_limit: 400 ms, crc: no}
wakeup: always
call: {acknowledgements: true}
channel: {path_loss: air_to_ground, shadowing: log_normal, reception: cumulative}
policies: {aloha: {}, adaptive: {}, acknowledged: {}}
