# RealWorld: the phone at the thigh; 50 Hz, m/s², gravity included.
version: 1
name: RealWorld_thigh
reader: {name: realworld, path: RealWorld, position: thigh}
views:
  baseline: []
  standardized:
    - convert_units: {accel: m/s2, gyro: rad/s}
    - resample: {rate: 20, method: spline}
    - remove_gravity: {order: 3, cutoff: 0.3}
slice: {seconds: 3, overlap: 0}
relabel:
  sitting: sit
  standing: stand
  walking: walk
  climbingup: stair up
  climbingdown: stair down
  running: run
# The first order that holds every class, so that all positions put a person in the same part.
split: {by: user, train: 70, validation: 20, test: 10, seed: 42, pick: first}
balance: class
