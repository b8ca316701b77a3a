# WHARF: an accelerometer at the right wrist; 32 Hz, codes from 0 to 63.
version: 1
name: WHARF
extends: standard
reader:
  name: csv
  path: WHARF
  trust: true
  files: "**/{activity}/Accelerometer-{trial}-*-{user}.txt"
  exclude: ["**/*MODEL/*"]  # trimmed copies of other trials
  rate: 32
  accel: {columns: [1, 2, 3], unit: g, gravity: included, offset: -1.5, scale: 0.047619047619047616}  # 3/63
relabel: {walk: walk, climb_stairs: stair up, descend_stairs: stair down}
