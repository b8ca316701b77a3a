# Shoaib 2014: the phone in the right trouser pocket; 50 Hz. The files misspell one label, and have rare absurd values.
version: 1
name: Shoaib
extends: standard
reader:
  name: csv
  path: Shoaib
  trust: true
  files: "**/Participant_{user}.csv"
  activity: {column: 70}
  rate: 50
  accel: {columns: [16, 17, 18], unit: m/s2, gravity: included, limit: 1000}
  gyro: {columns: [22, 23, 24], unit: rad/s}
relabel:
  sitting: sit
  standing: stand
  walking: walk
  upstairs: stair up
  upsatirs: stair up
  downstairs: stair down
  jogging: run
