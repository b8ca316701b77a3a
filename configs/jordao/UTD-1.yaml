# UTD-MHAD: the 21 actions with the sensor at the right wrist. Its trials are short, and so are its windows.
version: 1
name: UTD-1
reader: {name: utd-mhad, path: UTD-MHAD, position: wrist}
views: {baseline: []}
slice: {seconds: 1, overlap: 0.5, last: drop}
relabel: keep
split: {by: user, train: 100, validation: 0, test: 0, seed: 42}
balance: none
