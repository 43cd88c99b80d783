# Sistu and Borkotoky, third experiment: how delivery depends on the number of devices.
# All else is the default, which is the paper's setting; wakeup.yaml spells it out.
name: density
replications: 10000

uavs:
  scout:
    trajectory: {type: hover, slots: 60}

policies:
  baseline: {}
  replication-1: {type: replication, redundancy: 1}
  fountain-1: {type: fountain, redundancy: 1}
  replication-3: {type: replication, redundancy: 3}
  fountain-3: {type: fountain, redundancy: 3}

sweep:
  clusters.field.devices: {from: 10, to: 60, step: 10}
