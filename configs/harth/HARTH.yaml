# HARTH: accelerometers at the lower back and the right thigh. 130 and 140 are cycling without pedalling. The paper's
# transport classes are part of sitting and standing in the download.
version: 1
name: HARTH
reader:
  name: csv
  path: HARTH
  trust: true
  files: "**/{user}.csv"
  exclude: ["**/{digits}.csv"]  # HAR70+ and other studies in the authors' repository
  activity: {column: label}
  time: {column: timestamp, unit: date, use: gaps}  # version 1.2 stamps S006 at half its true pace
  rate: 50
  sensors:
    back: {kind: accel, columns: [back_x, back_y, back_z], unit: g, gravity: included}
    thigh: {kind: accel, columns: [thigh_x, thigh_y, thigh_z], unit: g, gravity: included}
  except:
    # Version 1.2 has these users' thigh sensor upside down, so that z is positive when they sit. Version 2.0 has it right.
    - users: [S006, S008, S009, S010, S012, S013, S014, S015, S016, S017, S018, S019, S020, S021, S022]
      unless: {rows: {label: 7}, column: thigh_z, below: 0}
      sensors: {thigh: {columns: [thigh_x, -thigh_y, -thigh_z]}}
views:
  baseline:
    - low_pass: {order: 4, cutoff: 20}
slice: {seconds: 1, overlap: 0, label: majority}
classes:
  [walking, running, shuffling, stairs-up, stairs-down, standing, sitting, lying, cycling-sitting, cycling-standing,
  cycling-sitting-inactive, cycling-standing-inactive]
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
  130: cycling-sitting-inactive
  140: cycling-standing-inactive
split: {by: user, train: 100, validation: 0, test: 0, seed: 42}
balance: none
