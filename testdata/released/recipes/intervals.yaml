# The keys of the csv reader for labels in files of intervals.
version: 1
name: Intervals
extends: standard
reader:
  name: csv
  files: "{user}/{trial}.csv"
  time: {column: when, unit: date, order: month-first}
  missing: cut
  bad_rows: stop
  accel: {columns: [x, y, z], unit: g, gravity: included}
  labels: {files: labels.csv, start: begin, end: finish, activity: label, user: who, trial: take, unit: s, from: start}
relabel: {a: sit, b: stand, c: walk, d: stair up, e: stair down, f: run}
