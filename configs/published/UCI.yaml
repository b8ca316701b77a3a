# UCI HAPT: a phone at the waist; 50 Hz, g, gravity included.
# This recipe repeats the generator of the DAGHAR paper, faults included.
version: 1
name: UCI
reader: {name: uci, path: UCI, published: true}
views:
  baseline: []
  standardized:
    - convert_units: {accel: m/s2, gyro: rad/s}
    - remove_gravity: {order: 3, cutoff: 0.3, joined: true}   # all recordings as one signal
    - resample: {rate: 20, method: polyphase}
join: {by: [user, activity, serial], order: number}   # windows run on through the joins
slice: {seconds: 3, overlap: 0}
relabel: {4: sit, 5: stand, 1: walk, 2: stair up, 3: stair down}
split: {by: user, train: 72, validation: 8, test: 20, seed: 42, pick: published}
balance: published
