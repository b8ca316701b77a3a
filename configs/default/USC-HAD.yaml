# USC-HAD: a sensor at the front right hip; 100 Hz, g with gravity, deg/s. Walking in circles (2 and 3) is left out.
version: 1
name: USC-HAD
extends: standard
reader: {name: usc-had, path: USC-HAD}
relabel: {8: sit, 9: stand, 1: walk, 4: stair up, 5: stair down, 6: run}
