# DSADS: the sensor on the torso; 25 Hz. Each file of 5 s is a recording, since not all of them continue the one before.
version: 1
name: DSADS
extends: standard
reader:
  name: csv
  path: DSADS
  trust: true
  files: "**/a{activity:digits}/p{user:digits}/s{trial:digits}.txt"
  rate: 25
  unmeasured: skip  # 278 files end in a second of zeros
  accel: {columns: [1, 2, 3], unit: m/s2, gravity: included}
  gyro: {columns: [4, 5, 6], unit: rad/s}
relabel: {"01": sit, "02": stand, "09": walk, "10": walk, "05": stair up, "06": stair down, "12": run}  # 10 is a flat treadmill
