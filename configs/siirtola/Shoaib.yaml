# Shoaib 2014: the phone at the right wrist, to set against MHEALTH.
version: 1
name: Shoaib
reader:
  name: csv
  path: Shoaib
  trust: true
  files: "**/Participant_{user}.csv"
  activity: {column: 70}
  rate: 50
  accel: {columns: [30, 31, 32], unit: m/s2, gravity: included, limit: 1000}
views:
  baseline:
    - magnitude
slice: {seconds: 2, overlap: 0}
classes: [walking, running, cycling, sitting, standing, stairs]
relabel:
  walking: walking
  jogging: running
  biking: cycling
  sitting: sitting
  standing: standing
  upstairs: stairs
  upsatirs: stairs
  downstairs: stairs
split: {by: user, train: 100, validation: 0, test: 0, seed: 42}
balance: none
