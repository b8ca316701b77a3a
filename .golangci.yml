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
    # Imports run one way: cmd -> inspect -> learning -> views -> ingest -> datasets, files, run, numeric.
    depguard:
      rules:
        names-and-version:
          files: ["**/internal/names/**", "**/internal/version/**", "**/configs/**", "!$test"]
          list-mode: lax
          deny:
            - {pkg: daghar, desc: these import nothing of ours}
        numeric:
          files: ["**/internal/numeric/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/internal/numeric
          deny:
            - {pkg: daghar, desc: numerical code knows nothing of the rest}
            - {pkg: os, desc: numerical code does no I/O}
            - {pkg: io, desc: numerical code does no I/O}
        run:
          files: ["**/internal/run/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/internal/names
            - daghar/internal/version
            - daghar/internal/run/work
          deny:
            - {pkg: daghar, desc: workers know nothing of their tasks}
        files:
          files: ["**/internal/files/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/internal/names
            - daghar/internal/version
            - daghar/internal/files
          deny:
            - {pkg: daghar, desc: files know nothing of sensors}
        datasets:
          files: ["**/internal/datasets/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/internal/names
            - daghar/internal/version
            - daghar/internal/numeric
            - daghar/internal/files
            - daghar/internal/run/work
            - daghar/internal/datasets
            - daghar/configs
          deny:
            - {pkg: daghar, desc: the catalog reads no data}
        ingest:
          files: ["**/internal/ingest/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/internal/names
            - daghar/internal/version
            - daghar/internal/numeric
            - daghar/internal/run
            - daghar/internal/files
            - daghar/internal/ingest
          deny:
            - {pkg: daghar, desc: reading knows nothing of steps or views}
        formats:
          files: ["**/internal/ingest/formats/**", "!$test"]
          list-mode: lax
          deny:
            - {pkg: daghar/internal/ingest/timeline, desc: a format knows nothing of gaps or grids}
            - {pkg: daghar/internal/ingest/published, desc: the published profile wraps formats}
        timeline:
          files: ["**/internal/ingest/timeline/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/internal/numeric
            - daghar/internal/run/work
            - daghar/internal/ingest/stream
            - daghar/internal/ingest/measure
            - daghar/internal/ingest/note
            - daghar/internal/ingest/record
            - daghar/internal/ingest/wear
          deny:
            - {pkg: daghar, desc: the timeline knows no format and no file}
        readers:
          files: ["**/readers/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/internal/names
            - daghar/internal/version
            - daghar/internal/files
            - daghar/internal/numeric
            - daghar/internal/run/work
            - daghar/internal/ingest
          deny:
            - {pkg: daghar, desc: readers only gives ingest public types}
        pipeline:
          files: ["**/internal/views/pipeline/**", "!$test"]
          list-mode: lax
          deny:
            - {pkg: daghar/internal/views, desc: recipes know nothing of where their windows go}
        public-faces:
          files: ["**/internal/**", "**/cmd/**", "!$test"]
          list-mode: lax
          deny:
            - {pkg: daghar/readers, desc: inner code shares the inner types of ingest}
            - {pkg: daghar/pipelines, desc: inner code shares the inner types of views/pipeline}
        views:
          files: ["**/internal/views/**", "!$test"]
          list-mode: lax
          deny:
            - {pkg: daghar/internal/learning, desc: views know no model}
            - {pkg: daghar/internal/inspect, desc: views know no report}
        learning:
          files: ["**/internal/learning/**", "!$test"]
          list-mode: lax
          deny:
            - {pkg: daghar/internal/ingest/formats, desc: learning gets its recordings from a recipe}
            - {pkg: daghar/internal/inspect, desc: learning knows no report}
        models:
          files: ["**/internal/learning/models/**", "**/internal/learning/nn/**", "**/internal/learning/features/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/internal/names
            - daghar/internal/version
            - daghar/internal/numeric
            - daghar/internal/run/work
            - daghar/internal/learning/nn
          deny:
            - {pkg: daghar, desc: a model knows nothing of views}
            - {pkg: os, desc: a model does no I/O}
        inspect:
          files: ["**/internal/inspect/**", "!$test"]
          list-mode: lax
          deny:
            - {pkg: daghar/internal/views/builder, desc: inspecting writes no view}
        tools:
          files: ["**/tools/**", "!$test"]
          list-mode: lax
          allow:
            - daghar/internal/names
            - daghar/internal/version
            - daghar/internal/files
          deny:
            - {pkg: daghar, desc: tools run the program, and do not import it}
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
