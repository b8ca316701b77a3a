version: 1
name: Phyphox
extends: standard
reader: {name: phyphox, user: {value: ann}, activity: {value: walk}, trial: {value: "1"}}
relabel: {walk: walk}
