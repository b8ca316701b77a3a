# The keys of the csv reader for files that differ, sensors that take turns, and labels by events.
version: 1
name: Exceptions
extends: standard
reader:
  name: csv
  files: "{word} {letters}{digits}/{user:word}_{trial:digits}.csv"
  skip: 2
  time: {column: clock, day: date, unit: date, order: day-first}
  accel: {columns: [x, y, z], rows: {sensor: ACC}, unit: mg, gravity: included}
  gyro: {columns: [x, y, z], rows: {sensor: GYRO}, unit: mdps}
  except:
    - {users: [ann], accel: {unit: g}, gyro: {unit: rad/s}}
    - files: ["**/bo_*.csv"]
      skip: 3
      accel: {columns: [x, y, -z]}
      unless: {rows: {label: 7}, column: z, below: 0}
  labels: {files: events.csv, start: when, event: what, activity: label, user: who, unit: date, shift: -3600}
up: +y
relabel: {a: sit, b: walk}
split: {by: recording}
