# MHEALTH: chest, left ankle and right arm. The gyroscopes and magnetometers keep their documented names, but may be
# swapped in the files, so they get no kind or unit.
version: 1
name: MHEALTH
reader:
  name: csv
  path: MHEALTH
  trust: true
  files: "**/mHealth_subject{user}.log"
  activity: {column: 24}
  rate: 50
  sensors:
    chest_accel: {kind: accel, columns: [1, 2, 3], unit: m/s2, gravity: included}
    ankle_accel: {kind: accel, columns: [6, 7, 8], unit: m/s2, gravity: included}
    ankle_gyro: {columns: [9, 10, 11]}
    ankle_magnet: {columns: [12, 13, 14]}
    arm_accel: {kind: accel, columns: [15, 16, 17], unit: m/s2, gravity: included}
    arm_gyro: {columns: [18, 19, 20]}
    arm_magnet: {columns: [21, 22, 23]}
views: {baseline: []}
slice: {seconds: 5, overlap: 0.5, last: drop}
classes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]  # 0 is no activity
relabel: keep
split: {by: user, train: 100, validation: 0, test: 0, seed: 42}
balance: none
