# HHAR: the phones in a pouch at the waist; 100 to 200 Hz. The two phones that have no gyroscope are left out.
version: 1
name: HHAR
extends: standard
reader:
  name: csv
  path: HHAR
  trust: true
  files: "**/Phones_accelerometer.csv"
  user: {column: User}
  trial: {column: Device}  # each has its own clock
  activity: {column: gt}
  time: {column: Creation_Time, unit: ns}
  rate: 100
  accel: {columns: [x, y, z], unit: m/s2, gravity: included}
  gyro: {files: "**/Phones_gyroscope.csv", columns: [x, y, z], unit: rad/s}
relabel: {sit: sit, stand: stand, walk: walk, stairsup: stair up, stairsdown: stair down}
