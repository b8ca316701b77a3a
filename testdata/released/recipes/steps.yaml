# Every step, and the keys of windows, classes and the split.
version: 1
name: Steps
reader: {name: uci, path: UCI}
channels: [accel-x, accel-y, accel-z, gyro-z]
views:
  standardized:
    - add_gravity
    - convert_units: {accel: g, gyro: deg/s}
    - low_pass: {order: 4, cutoff: 10}
    - decimate: {rate: 25}
    - resample: {rate: 20, method: polyphase}
    - remove_gravity: {order: 2, cutoff: 0.25, always: true}
    - magnitude: {sensor: accel}
slice: {seconds: 2, overlap: 0.5, trim: 1, last: drop, label: majority}
classes: [still, moving]
relabel: {4: still, 5: still, 1: moving}
split: {by: user, train: 60, validation: 20, test: 20, seed: 7, pick: first}
balance: none
