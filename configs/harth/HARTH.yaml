# HARTH: accelerometers at the lower back and the right thigh. 130 and 140 have the paper's names; the download calls
# them cycling without pedalling.
version: 1
name: HARTH
reader:
  name: csv
  path: HARTH
  trust: true
  files: "**/{user}.csv"
  activity: {column: label}
  time: {column: timestamp, unit: date}
  rate: 50
  sensors:
    back: {kind: accel, columns: [back_x, back_y, back_z], unit: g, gravity: included}
    thigh: {kind: accel, columns: [thigh_x, thigh_y, thigh_z], unit: g, gravity: included}
views:
  baseline:
    - low_pass: {order: 4, cutoff: 20}
slice: {seconds: 1, overlap: 0, label: majority}
classes:
  [walking, running, shuffling, stairs-up, stairs-down, standing, sitting, lying, cycling-sitting, cycling-standing,
  transport-sitting, transport-standing]
relabel:
  1: walking
  2: running
  3: shuffling
  4: stairs-up
  5: stairs-down
  6: standing
  7: sitting
  8: lying
  13: cycling-sitting
  14: cycling-standing
  130: transport-sitting
  140: transport-standing
split: {by: user, train: 100, validation: 0, test: 0, seed: 42}
balance: none
