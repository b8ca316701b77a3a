# The keys of the csv reader for sensors, clocks and faulty rows.
version: 1
name: Sensors
extends: standard
reader:
  name: csv
  path: study.zip
  files: "**/accel*.csv"
  exclude: ["**/old/*"]
  user: {column: who}
  activity: {column: 2}
  trial: {value: first}
  time: {column: stamp, unit: s, or: date, order: day-first, since: 2000}
  rate: 50
  gap: 2
  missing: bridge
  bad_rows: skip
  block: 5000
  trust: true
  accel: {columns: [ax, ay, -az], unit: m/s2, gravity: removed, scale: 0.01, offset: -1.5, limit: 200}
  gyro:
    files: "**/gyro*.csv"
    time: {column: 1, unit: ns}
    columns: [2, 3, -4]
    unit: deg/s
  sensors:
    back: {kind: accel, columns: [bx, by, bz], unit: g, gravity: included}
    wrist: {kind: gyro, columns: [wx, wy, wz], unit: rad/s, time: {column: t, unit: us}}
    skin: {columns: [temperature], unit: degC}
    gps: {columns: {speed: 7, bearing: 8}, files: "**/gps*.csv", hold: 1, limit: [100]}
views: {baseline: []}
classes: [sit, walk]
relabel: keep
