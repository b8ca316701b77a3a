# The stored views, results and model were made with this recipe.
version: 1
name: Kept
extends: standard
reader:
  name: csv
  path: Tiny
  files: "{user:letters}/*.csv"
  activity: {words: [sit, walk]}
  time: {column: time, unit: ms}
  accel: {columns: [ax, ay, az], unit: g, gravity: included}
  gyro: {columns: [gx, gy, gz], unit: rad/s}
  bad_files: skip
  unmeasured: skip
  copies: skip
  non_wear: skip
slice: {seconds: 1.5}
relabel: {sit: sit, walk: walk}
split: {train: 34, validation: 33, test: 33}
