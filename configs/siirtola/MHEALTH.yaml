# MHEALTH: the accelerometer at the right wrist, with x and z swapped to lie as Shoaib's do.
version: 1
name: MHEALTH
reader:
  name: csv
  path: MHEALTH
  trust: true
  files: "**/mHealth_subject{user}.log"
  activity: {column: 24}
  rate: 50
  accel: {columns: [17, 16, 15], unit: m/s2, gravity: included}
views:
  baseline:
    - magnitude
slice: {seconds: 2, overlap: 0}
classes: [walking, running, cycling, sitting, standing, stairs]
relabel: {4: walking, 10: running, 11: running, 9: cycling, 2: sitting, 1: standing, 5: stairs}
split: {by: user, train: 100, validation: 0, test: 0, seed: 42}
balance: none
