# The keys of the csv reader for stamps and activities in files beside the data.
version: 1
name: Beside
extends: standard
reader:
  name: csv
  files: "{user}/{trial:shortest}_accel.csv"
  activity: {files: "{user}/{trial:shortest}_labels.csv", column: 1}
  time: {files: "{user}/{trial:shortest}_times.csv", column: 1, unit: s, use: gaps}
  rate: 50
  accel: {columns: [1, 2, 3], unit: g, gravity: included}
relabel: keep
