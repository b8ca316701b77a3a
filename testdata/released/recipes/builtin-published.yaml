# RealWorld: the phone at the waist; 50 Hz, m/s², gravity included.
# This recipe repeats the generator of the DAGHAR paper, faults included.
version: 1
name: RealWorld_waist
reader: {name: realworld, path: RealWorld, position: waist, published: true}
views:
  baseline: []
  standardized:
    - convert_units: {accel: m/s2, gyro: rad/s}
    - remove_gravity: {order: 3, cutoff: 0.3, joined: true}   # all recordings as one signal
    - resample: {rate: 20, method: polyphase}
join: {by: [user, activity], order: text}   # windows run on through the joins
slice: {seconds: 3, overlap: 0}
relabel:
  sitting: sit
  standing: stand
  walking: walk
  climbingup: stair up
  climbingdown: stair down
  running: run
split: {by: user, train: 72, validation: 8, test: 20, seed: 42, pick: published}
balance: published
