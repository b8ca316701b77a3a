# Real-life HAR: all sensors but the gyroscope. A recording that lacks one of them is left out.
version: 1
name: RealLifeHAR_no_gyro
reader:
  name: csv
  path: RealLifeHAR
  trust: true
  files: "**/sensoringData_acc.csv"
  exclude: ["**/activityChanges.csv", "**/*_gyro.csv"]
  user: {column: username}
  trial: {column: activity_id}
  activity: {column: activity}
  time: {column: timestamp, unit: s, or: date, since: 2000}
  rate: 10
  gap: 5
  bad_rows: skip
  missing: bridge
  accel: {columns: [acc_x_axis, acc_y_axis, acc_z_axis], unit: m/s2, gravity: removed}
  sensors:
    magnet:
      files: "**/sensoringData_magn.csv"
      columns: [magn_x_axis, magn_y_axis, magn_z_axis]
      unit: uT
      limit: 2000
    gps:
      files: "**/sensoringData_gps.csv"
      columns:
        latitude: gps_lat_increment
        longitude: gps_long_increment
        altitude: gps_alt_increment
        speed: gps_speed
        bearing: gps_bearing
        accuracy: gps_accuracy
      limit: [0.2, 0.2, 500]
      hold: 1
views: {baseline: []}
slice: {seconds: 20, overlap: 0.95, trim: 5}
classes: [inactive, active, walking, driving]
relabel: keep
split: {by: user, train: 100, validation: 0, test: 0, seed: 42}
balance: none
