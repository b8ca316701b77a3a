# Labels by row, columns of gravity, a sensor with a clock of its own, and a user from the words of a path.
version: 1
name: Rows
extends: standard
reader:
  name: csv
  files: "*/accel.csv"
  user: {words: [ann, bo], value: other}
  time: {column: t, unit: s}
  accel: {columns: [x, y, z], unit: g, gravity: [gx, gy, gz]}
  gyro: {files: "*/gyro.csv", time: {column: t, unit: ms, start: together}, columns: [x, y, z], unit: rad/s}
  labels: {files: "*/labels.csv", start: first, activity: label, unit: row}
relabel: keep
