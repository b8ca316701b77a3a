# PAMAP2: hand, chest and ankle, with the 12 activities of its protocol.
version: 1
name: PAMAP2
reader:
  name: csv
  path: PAMAP2
  trust: true
  files: "**/{trial}/subject{user}.dat"
  activity: {column: 2}
  time: {column: 1, unit: s}
  rate: 100
  missing: bridge  # the radio drops a few rows at a time
  sensors:
    hand_accel: {kind: accel, columns: [5, 6, 7], unit: m/s2, gravity: included}
    hand_gyro: {kind: gyro, columns: [11, 12, 13], unit: rad/s}
    hand_magnet: {columns: [14, 15, 16], unit: uT}
    hand_temperature: {columns: [4], unit: degC}
    chest_accel: {kind: accel, columns: [22, 23, 24], unit: m/s2, gravity: included}
    chest_gyro: {kind: gyro, columns: [28, 29, 30], unit: rad/s}
    chest_magnet: {columns: [31, 32, 33], unit: uT}
    chest_temperature: {columns: [21], unit: degC}
    ankle_accel: {kind: accel, columns: [39, 40, 41], unit: m/s2, gravity: included}
    ankle_gyro: {kind: gyro, columns: [45, 46, 47], unit: rad/s}
    ankle_magnet: {columns: [48, 49, 50], unit: uT}
    ankle_temperature: {columns: [38], unit: degC}
views: {baseline: []}
slice: {seconds: 5, overlap: 0.5, last: drop}
classes: [1, 2, 3, 4, 5, 6, 7, 12, 13, 16, 17, 24]
relabel: keep
split: {by: user, train: 100, validation: 0, test: 0, seed: 42}
balance: none
