# MotionSense: a phone in a front trouser pocket; 50 Hz, g, gravity in columns of its own.
version: 1
name: MotionSense
reader: {name: motionsense, path: MotionSense}
views:
  baseline:
    - add_gravity
  standardized:
    - add_gravity
    - convert_units: {accel: m/s2, gyro: rad/s}
    - resample: {rate: 20, method: spline}
    - remove_gravity: {order: 3, cutoff: 0.3}
slice: {seconds: 3, overlap: 0}
relabel: {2: sit, 3: stand, 4: walk, 1: stair up, 0: stair down, 5: run}
split: {by: user, train: 70, validation: 20, test: 10, seed: 42}
balance: class
