# WISDM: a phone in a trouser pocket; 20 Hz, m/s², gravity included.
# This recipe repeats the generator of the DAGHAR paper, faults included.
version: 1
name: WISDM
reader: {name: wisdm, path: WISDM, published: true}
views:
  baseline: []
  standardized:
    - convert_units: {accel: m/s2, gyro: rad/s}
    - remove_gravity: {order: 3, cutoff: 0.3, joined: true}   # all recordings as one signal
    - resample: {rate: 20, method: polyphase}
slice: {seconds: 3, overlap: 0}
relabel: {D: sit, E: stand, A: walk, B: run}
split: {by: user, train: 72, validation: 8, test: 20, seed: 42, pick: published}
balance: published
