version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gochecknoinits
    - gocognit
    - gocritic
    - intrange
    - lll
    - misspell
    - modernize
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    gocognit:
      min-complexity: 30
    lll:
      line-length: 130
    # Imports run one way: cmd -> internal/views/builder -> pipelines -> readers -> the leaves.
    depguard:
      rules:
        numerics:
          files: ["**/internal/numeric/dsp/**", "**/internal/numeric/random/**", "!$test"]
          list-mode: lax
          deny:
            - {pkg: daghar, desc: numerical code knows nothing of the rest}
            - {pkg: os, desc: numerical code does no I/O}
            - {pkg: io, desc: numerical code does no I/O}
        learners:
          files: ["**/internal/numeric/matrix/**", "**/internal/learning/nn/**", "**/internal/learning/learn/**", "**/internal/learning/features/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/internal/numeric/dsp
            - daghar/internal/numeric/matrix
            - daghar/internal/names
            - daghar/internal/learning/nn
            - daghar/internal/numeric/random
            - daghar/internal/numeric/vector
            - daghar/internal/run/work
          deny:
            - {pkg: daghar, desc: a model knows nothing of views}
            - {pkg: os, desc: a model does no I/O}
        leaves:
          files: ["**/internal/files/source/**", "**/internal/files/delimited/**", "**/internal/run/work/**", "**/internal/names/**"]
          list-mode: lax
          allow: [daghar/internal/names]
          deny:
            - {pkg: daghar, desc: a leaf imports nothing above it}
        readers:
          files: ["**/readers/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/internal/files/delimited
            - daghar/internal/numeric/dsp
            - daghar/internal/ingest/gauge
            - daghar/internal/ingest/layout
            - daghar/internal/files/mat
            - daghar/internal/names
            - daghar/internal/files/source
            - daghar/internal/ingest/trace
          deny:
            - {pkg: daghar, desc: a reader knows only a file layout}
        pipelines:
          files: ["**/pipelines/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/readers
            - daghar/configs
            - daghar/internal/datasets/catalog
            - daghar/internal/ingest/layout
            - daghar/internal/files/source
            - daghar/internal/ingest/trace
            - daghar/internal/numeric/dsp
            - daghar/internal/names
            - daghar/internal/numeric/random
            - daghar/internal/files/strictyaml
            - daghar/internal/run/work
          deny:
            - {pkg: daghar, desc: recipes know nothing of where their windows go}
        command-line:
          files: ["!**/cmd/**"]
          list-mode: lax
          deny:
            - {pkg: github.com/spf13, desc: flags belong to cmd}
  exclusions:
    rules:
      - linters: [errcheck]
        source: 'defer (\S+\.Close\(\)|os\.RemoveAll\()' # of what was only read, or is scratch

formatters:
  enable: [gofmt]
