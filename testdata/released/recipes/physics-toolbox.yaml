version: 1
name: Toolbox
extends: standard
reader:
  name: physics-toolbox
  files: "{user}.csv"
  labels: {files: labels.csv, start: 1, end: 2, activity: 3, user: 4, unit: ms}
relabel: keep
