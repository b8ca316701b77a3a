# KU-HAR: a phone at the waist; 100 Hz, m/s², gravity already removed.
# This recipe repeats the generator of the DAGHAR paper, faults included.
version: 1
name: KuHar
reader: {name: kuhar, path: KuHar, published: true}
views:
  baseline: []
  standardized:
    - convert_units: {accel: m/s2, gyro: rad/s}
    - resample: {rate: 20, method: polyphase}
slice: {seconds: 3, overlap: 0}
relabel: {1: sit, 0: stand, 11: walk, 15: stair up, 16: stair down, 14: run}
split: {by: user, train: 72, validation: 8, test: 20, seed: 42, pick: published}
balance: published
