# Where does the refined analysis part from the simulation? Run with --with-analysis.
# It takes a device's frames to be independent, which they are less and less as the same few
# neighbours meet them in slot after slot.
name: analysis-limits
replications: 10000

policies:
  baseline: {}
  replication: {redundancy: 5}
  fountain: {redundancy: 5}

sweep:
  together:
    radio.bands: [2, 1, 8, 1, 1, 1]
    clusters.field.devices: [30, 30, 120, 8, 3, 2]
    uavs.scout.trajectory.slots: [30, 30, 30, 30, 15, 12]
    channel.fading: [nakagami, nakagami, nakagami, nakagami, nakagami, none]
    radio.spreading_factors: [[7, 8, 9], [7, 8, 9], [7, 8, 9], [7, 8, 9], [7, 8, 9], [7]]
    wakeup.probability: [0.25, 0.25, 0.25, 0.25, 0.25, 1]
