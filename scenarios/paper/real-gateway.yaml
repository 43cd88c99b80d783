# Does fountain coding keep its lead on a real gateway? The paper's comparison, with its ideal
# receiver replaced one part at a time, and then all at once.
extend: wakeup.yaml
name: real-gateway

sweep:
  wakeup.probability: [0.25, 0.9]
  together:
    radio.demodulators: [unlimited, 8, unlimited, unlimited, 8]
    channel.reception.type:
      [strongest_interferer, strongest_interferer, cumulative, strongest_interferer, cumulative]
    channel.path_loss.type: [power_law, power_law, power_law, air_to_ground, air_to_ground]
