# HARTH: the accelerometer at the right thigh; 50 Hz.
version: 1
name: HARTH
extends: standard
reader:
  name: csv
  path: HARTH
  trust: true
  files: "**/{user}.csv"
  activity: {column: label}
  time: {column: timestamp, unit: date}
  rate: 50
  accel: {columns: [thigh_x, thigh_y, thigh_z], unit: g, gravity: included}
relabel: {7: sit, 6: stand, 1: walk, 4: stair up, 5: stair down, 2: run}
