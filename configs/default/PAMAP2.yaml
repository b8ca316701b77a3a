# PAMAP2: the sensor at the chest; 100 Hz.
version: 1
name: PAMAP2
extends: standard
reader:
  name: csv
  path: PAMAP2
  trust: true
  files: "**/{trial}/subject{user}.dat"
  activity: {column: 2}
  time: {column: 1, unit: s}
  rate: 100
  missing: bridge  # the radio drops a few rows at a time
  accel: {columns: [22, 23, 24], unit: m/s2, gravity: included}
  gyro: {columns: [28, 29, 30], unit: rad/s}
relabel: {2: sit, 3: stand, 4: walk, 12: stair up, 13: stair down, 5: run}
