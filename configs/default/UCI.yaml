# UCI HAPT: a phone at the waist; 50 Hz, g, gravity included.
version: 1
name: UCI
reader: {name: uci, path: UCI}
views:
  baseline: []
  standardized:
    - convert_units: {accel: m/s2, gyro: rad/s}
    - resample: {rate: 20, method: spline}
    - remove_gravity: {order: 3, cutoff: 0.3}
slice: {seconds: 3, overlap: 0}
relabel: {4: sit, 5: stand, 1: walk, 2: stair up, 3: stair down}
split: {by: user, train: 70, validation: 20, test: 10, seed: 42}
balance: class
