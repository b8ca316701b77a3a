name: Regenerate the release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:
    inputs:
      mirror:
        description: An address that serves a data folder, in place of each dataset's own
        required: false

permissions:
  contents: read

jobs:
  views:
    runs-on: ubuntu-24.04
    strategy:
      max-parallel: 1 # spares the datasets' hosts
      matrix:
        profile: [default, published]
    env:
      PROFILE: ${{ matrix.profile }}
      MIRROR: ${{ inputs.mirror }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: make release
      - run: make verify
      - uses: actions/upload-artifact@v4
        with:
          name: views-${{ matrix.profile }}
          path: data/release/${{ matrix.profile }}
          if-no-files-found: error
          compression-level: 0

  program:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: make dist
      - uses: actions/upload-artifact@v4
        with:
          name: program
          path: dist
          if-no-files-found: error
          compression-level: 0
