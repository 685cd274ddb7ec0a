version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - exhaustive
    - gocritic
    - gosec
    - intrange
    - lll
    - misspell
    - nolintlint
    - revive
    - rowserrcheck
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    exhaustive:
      default-signifies-exhaustive: true
    gosec:
      excludes:
        - G115 # Bit fields are narrowed on purpose.
        - G304 # Files are named by the user, for the user.
        - G404 # Only keys need crypto/rand, and they have it.
        - G703
    misspell:
      locale: UK
      mode: restricted
    staticcheck:
      checks: [all, -ST1005, -QF1001, -QF1008]
    lll:
      line-length: 120
    # A test holds the parts to the picture in docs/architecture.md. These go further than it does.
    depguard:
      rules:
        frame:
          files: ["**/frame/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - beaconbench/frame/internal/bch
            - beaconbench/internal/tables
            - beaconbench/internal/text/prose
            - github.com/sigurn/crc16
        bench:
          files: ["**/internal/bench/**", "!$test"]
          deny:
            - { pkg: beaconbench/internal/wire, desc: bench knows no driver }
  exclusions:
    presets: [std-error-handling]
    rules:
      - path: _test\.go
        linters: [gosec, lll]
      # These parts keep to the line length so far. Add a part once it does.
      - path-except: ^internal/(history|bench|order|rig|text/prose|rules/beacon)/[^/]+$
        linters: [lll]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
