# Shoaib 2014: the phone in the right trouser pocket, at the rate that it shares with the 40 Hz of the Oulu dataset.
version: 1
name: Shoaib_pocket
reader:
  name: csv
  path: Shoaib
  trust: true
  files: "**/Participant_{user}.csv"
  activity: {column: 70}
  rate: 50
  accel: {columns: [16, 17, 18], unit: m/s2, gravity: included, limit: 1000}
channels: [accel-magnitude]
views:
  baseline:
    - decimate: {rate: 10}
    - magnitude
slice: {seconds: 2, overlap: 0}
classes: [walking, running, cycling, idling]
relabel: {walking: walking, jogging: running, biking: cycling, sitting: idling, standing: idling}
split: {by: user, train: 100, validation: 0, test: 0, seed: 42}
balance: none
