# WISDM 1.1: the accelerometer of a phone in a trouser pocket.
version: 1
name: WISDM-v1
reader: {name: wisdm-v1, path: WISDM-v1, published: true}  # rows count as 20 Hz, as in the literature
views: {baseline: []}
slice: {seconds: 5, overlap: 0.5, last: drop}
relabel: keep
split: {by: user, train: 100, validation: 0, test: 0, seed: 42}
balance: none
