# WISDM 1.1: the accelerometer of a phone in a trouser pocket; 9 to 20 Hz, by its stamps.
version: 1
name: WISDM-v1
extends: standard
reader: {name: wisdm-v1, path: WISDM-v1}
relabel: {sitting: sit, standing: stand, walking: walk, upstairs: stair up, downstairs: stair down, jogging: run}
