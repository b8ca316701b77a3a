# UMAFall: the SensorTag at the waist; 20 Hz. Nobody just sits or stands, and the waist recorded stairs for one user only.
version: 1
name: UMAFall
extends: standard
reader:
  name: csv
  path: UMAFall
  trust: true
  # The trial is the date and time, since different recordings share a trial's number.
  files: "**/UMAFall_Subject_{user:digits}_{letters}_{activity}_{digits}_{trial}.csv"
  exclude: ["**/UMAFall_Subject_13_*"]  # a spreadsheet garbled their numbers
  skip: 41
  time: {column: 1, unit: ms}
  rate: 20
  # Column 6 is the kind of sensor, and column 7 its place.
  accel: {columns: [3, 4, 5], rows: {6: 0, 7: 2}, unit: g, gravity: included}
  gyro: {columns: [3, 4, 5], rows: {6: 1, 7: 2}, unit: deg/s}
relabel: {Walking: walk, Jogging: run}
