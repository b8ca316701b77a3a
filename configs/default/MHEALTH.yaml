# MHEALTH: the accelerometer at the chest; 50 Hz. Its stairs (5) have no known direction, and are left out.
version: 1
name: MHEALTH
extends: standard
reader:
  name: csv
  path: MHEALTH
  trust: true
  files: "**/mHealth_subject{user}.log"
  activity: {column: 24}
  rate: 50
  accel: {columns: [1, 2, 3], unit: m/s2, gravity: included}
relabel: {2: sit, 1: stand, 4: walk, 10: run, 11: run}
