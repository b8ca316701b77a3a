# Drafted by `daghar init`. A line marked CHECK is a guess that the files cannot confirm.
version: 1
name: Tiny
extends: standard
reader:
  name: csv
  path: Tiny
  files: "{user}/{activity}.csv"             # CHECK: 6 files; user: ann, bo and cy; activity: sit and walk
  time: {column: time, unit: ms}             # steps of 40: a rate of 25 Hz
  accel:
    columns: [ax, ay, az]                    # by their names
    unit: g                                  # the mean of a second has a size of 1
    gravity: included                        # that size is gravity's
  gyro:
    columns: [gx, gy, gz]                    # by their names
    unit: rad/s                              # CHECK: its size is 0.84, as in rad/s; a still sensor gives that in deg/s too
relabel:                                     # by their names; `relabel: keep` would keep all as they are
  sit: sit                                   # 3 windows
  walk: walk                                 # 3 windows
