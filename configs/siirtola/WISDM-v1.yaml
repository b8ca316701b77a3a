# WISDM 1.1, to set against Shoaib_pocket. It has no cycling, so the paper left it out.
version: 1
name: WISDM-v1
reader: {name: wisdm-v1, path: WISDM-v1, published: true}  # rows count as 20 Hz, as in the literature
channels: [accel-magnitude]
views:
  baseline:
    - decimate: {rate: 10}
    - magnitude
slice: {seconds: 2, overlap: 0}
classes: [walking, running, cycling, idling]
relabel: {walking: walking, jogging: running, sitting: idling, standing: idling}
split: {by: user, train: 100, validation: 0, test: 0, seed: 42}
balance: none
