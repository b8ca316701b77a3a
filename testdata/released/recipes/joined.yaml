# The values of `join` and `pick` that the other recipes lack.
version: 1
name: Joined
extends: standard
reader: {name: kuhar, path: KuHar, published: true}
join: {by: [user, activity, serial], order: number}
relabel: keep
split: {pick: best}
