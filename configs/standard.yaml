# What `extends: standard` brings into a recipe. A step does nothing where the data already complies.
views:
  baseline:
    - add_gravity
  standardized:
    - add_gravity
    - convert_units: {accel: m/s2, gyro: rad/s}
    - resample: {rate: 20, method: spline}
    - remove_gravity: {order: 3, cutoff: 0.3}
slice: {seconds: 3, overlap: 0}
split: {by: user, train: 70, validation: 20, test: 10, seed: 42}
balance: class
