# HARTH: the accelerometer at the right thigh; 50 Hz.
version: 1
name: HARTH
extends: standard
reader:
  name: csv
  path: HARTH
  trust: true
  files: "**/{user}.csv"
  exclude: ["**/{digits}.csv"]  # HAR70+ and other studies in the authors' repository
  activity: {column: label}
  time: {column: timestamp, unit: date, use: gaps}  # version 1.2 stamps S006 at half its true pace
  rate: 50
  accel: {columns: [thigh_x, thigh_y, thigh_z], unit: g, gravity: included}
  except:
    # Version 1.2 has these users' thigh sensor upside down, so that z is positive when they sit. Version 2.0 has it right.
    - users: [S006, S008, S009, S010, S012, S013, S014, S015, S016, S017, S018, S019, S020, S021, S022]
      unless: {rows: {label: 7}, column: thigh_z, below: 0}
      accel: {columns: [thigh_x, -thigh_y, -thigh_z]}
relabel: {7: sit, 6: stand, 1: walk, 4: stair up, 5: stair down, 2: run}
