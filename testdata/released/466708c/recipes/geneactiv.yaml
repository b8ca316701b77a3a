# The reader of another wearable.
version: 1
name: geneactiv
extends: standard
reader: {name: geneactiv, path: cohort, files: "{user}/{activity}"}
relabel: keep
