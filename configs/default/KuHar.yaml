# KU-HAR: a phone at the waist; 100 Hz, m/s², gravity already removed.
version: 1
name: KuHar
reader: {name: kuhar, path: KuHar}
views:
  baseline:
    - resample: {rate: 100, method: spline}   # some files run at about 126 Hz
  standardized:
    - convert_units: {accel: m/s2, gyro: rad/s}
    - resample: {rate: 20, method: spline}
up: +x   # for the oriented view; not stated by its authors, but walking bounces along x and impacts on stairs point its way
slice: {seconds: 3, overlap: 0}
relabel: {1: sit, 0: stand, 11: walk, 15: stair up, 16: stair down, 14: run}
split: {by: user, train: 70, validation: 20, test: 10, seed: 42}
balance: class
