# The reader of another wearable.
version: 1
name: actigraph
extends: standard
reader: {name: actigraph, path: cohort, files: "{user}/{activity}"}
relabel: keep
