# The stored views were built with this recipe.
version: 1
name: Tiny
extends: standard
reader:
  name: csv
  path: Tiny
  files: "{user}/{activity}.csv"
  time: {column: time, unit: ms}
  accel: {columns: [ax, ay, az], unit: g, gravity: included}
  gyro: {columns: [gx, gy, gz], unit: rad/s}
slice: {seconds: 0.2, trim: 1.6}
relabel: {sit: sit, walk: walk}
split: {train: 34, validation: 33, test: 33}
