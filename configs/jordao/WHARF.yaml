# WHARF: an accelerometer at the right wrist, without the two eating activities.
version: 1
name: WHARF
reader:
  name: csv
  path: WHARF
  trust: true
  files: "**/{activity}/Accelerometer-{trial}-*-{user}.txt"
  exclude: ["**/*MODEL/*"]  # trimmed copies of other trials
  rate: 32
  accel: {columns: [1, 2, 3], unit: g, gravity: included, offset: -1.5, scale: 0.047619047619047616}  # 3/63
views: {baseline: []}
slice: {seconds: 5, overlap: 0.5, last: drop}
classes:
  [brush_teeth, climb_stairs, comb_hair, descend_stairs, drink_glass, getup_bed, liedown_bed, pour_water,
  sitdown_chair, standup_chair, use_telephone, walk]
relabel: keep
split: {by: user, train: 100, validation: 0, test: 0, seed: 42}
balance: none
