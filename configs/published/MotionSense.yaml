# MotionSense: a phone in a front trouser pocket; 50 Hz, g, gravity in columns of its own.
# This recipe repeats the generator of the DAGHAR paper, faults included.
version: 1
name: MotionSense
reader: {name: motionsense, path: MotionSense, published: true}
channels: [accel-x, accel-y, accel-z, gyro-x, gyro-y, gyro-z,
           attitude.roll, attitude.pitch, attitude.yaw, gravity.x, gravity.y, gravity.z]
views:
  baseline: []
  standardized:
    - add_gravity
    - convert_units: {accel: m/s2, gyro: rad/s}
    - remove_gravity: {order: 3, cutoff: 0.3, joined: true}   # all recordings as one signal
    - resample: {rate: 20, method: polyphase}
slice: {seconds: 3, overlap: 0}
relabel: {2: sit, 3: stand, 4: walk, 1: stair up, 0: stair down, 5: run}
split: {by: user, train: 72, validation: 8, test: 20, seed: 42, pick: published}
balance: published
