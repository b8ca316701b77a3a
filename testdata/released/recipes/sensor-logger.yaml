version: 1
name: Logger
extends: standard
reader: {name: sensor-logger, path: phones, files: "{user}/{activity}_{trial}", rate: 50, gap: 1, block: 2000}
relabel: {walk: walk}
