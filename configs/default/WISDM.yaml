# WISDM: a phone in a trouser pocket; 20 Hz, m/s², gravity included.
version: 1
name: WISDM
reader: {name: wisdm, path: WISDM}
views:
  baseline: []
  standardized:
    - convert_units: {accel: m/s2, gyro: rad/s}
    - resample: {rate: 20, method: spline}
    - remove_gravity: {order: 3, cutoff: 0.3}
slice: {seconds: 3, overlap: 0}
relabel: {D: sit, E: stand, A: walk, B: run}
split: {by: user, train: 70, validation: 20, test: 10, seed: 42}
balance: class
