# The keys of a wearable's reader.
version: 1
name: axivity
extends: standard
reader:
  name: axivity
  path: cohort
  files: "{user}"
  labels: {files: diary.csv, user: user, start: start, end: end, activity: activity, unit: date}
  calibration: gravity
  non_wear: skip
  gyroscope: ignored
relabel: {sit: sit, walk: walk}
