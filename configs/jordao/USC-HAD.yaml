# USC-HAD: a sensor at the front right hip, with all 12 activities.
version: 1
name: USC-HAD
reader: {name: usc-had, path: USC-HAD}
views: {baseline: []}
slice: {seconds: 5, overlap: 0.5, last: drop}
relabel: keep
split: {by: user, train: 100, validation: 0, test: 0, seed: 42}
balance: none
