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
    # Imports run one way: cmd -> internal/build -> pipelines -> readers -> the leaves.
    depguard:
      rules:
        numerics:
          files: ["**/internal/dsp/**", "**/internal/random/**", "!$test"]
          list-mode: lax
          deny:
            - {pkg: daghar, desc: numerical code knows nothing of the rest}
            - {pkg: os, desc: numerical code does no I/O}
            - {pkg: io, desc: numerical code does no I/O}
        learners:
          files: ["**/internal/matrix/**", "**/internal/nn/**", "**/internal/learn/**", "**/internal/features/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/internal/dsp
            - daghar/internal/matrix
            - daghar/internal/names
            - daghar/internal/nn
            - daghar/internal/random
            - daghar/internal/vector
            - daghar/internal/work
          deny:
            - {pkg: daghar, desc: a model knows nothing of views}
            - {pkg: os, desc: a model does no I/O}
        leaves:
          files: ["**/internal/source/**", "**/internal/delimited/**", "**/internal/work/**", "**/internal/names/**"]
          list-mode: lax
          allow: [daghar/internal/names]
          deny:
            - {pkg: daghar, desc: a leaf imports nothing above it}
        readers:
          files: ["**/readers/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/internal/delimited
            - daghar/internal/dsp
            - daghar/internal/gauge
            - daghar/internal/layout
            - daghar/internal/mat
            - daghar/internal/names
            - daghar/internal/source
            - daghar/internal/trace
          deny:
            - {pkg: daghar, desc: a reader knows only a file layout}
        pipelines:
          files: ["**/pipelines/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/readers
            - daghar/configs
            - daghar/internal/catalog
            - daghar/internal/layout
            - daghar/internal/source
            - daghar/internal/trace
            - daghar/internal/dsp
            - daghar/internal/names
            - daghar/internal/random
            - daghar/internal/strictyaml
            - daghar/internal/work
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
