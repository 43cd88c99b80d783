# Sistu and Borkotoky, second experiment: how delivery depends on the length of the hover.
# All else is the default, which is the paper's setting; wakeup.yaml spells it out.
name: hover-time
replications: 10000

policies:
  baseline: {}
  replication-1: {type: replication, redundancy: 1}
  fountain-1: {type: fountain, redundancy: 1}
  replication-3: {type: replication, redundancy: 3}
  fountain-3: {type: fountain, redundancy: 3}

sweep:
  uavs.scout.trajectory.slots: {from: 10, to: 100, step: 10}
