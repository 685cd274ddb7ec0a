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
    # Imports run one way: cmd, tui, bench, device and encoder, frame.
    depguard:
      rules:
        frame:
          files: ["**/frame/*.go", "!$test"]
          list-mode: strict
          allow: [$gostd, beaconbench/frame/internal/bch, beaconbench/internal/rules/tables, github.com/sigurn/crc16]
        below-bench:
          files: ["**/device/**", "**/encoder/*.go", "**/simulator/*.go", "**/internal/radio/**", "!$test"]
          deny:
            - { pkg: beaconbench/internal/bench$, desc: drivers and the encoder do not judge }
            - { pkg: beaconbench/internal/shop/logbook, desc: only a job keeps records }
            - { pkg: beaconbench/internal/shop, desc: imports run one way }
        bench:
          files: ["**/internal/bench/*.go", "!$test"]
          deny:
            - { pkg: beaconbench/internal/shop/logbook, desc: bench declares the interface that it needs }
            - { pkg: beaconbench/internal/paper, desc: imports run one way }
            - { pkg: beaconbench/device/, desc: bench knows no driver }
            - { pkg: beaconbench/simulator, desc: bench knows no driver }
        screens:
          files: ["!**/cmd/**", "!**/tui/**", "!$test"]
          deny:
            - { pkg: beaconbench/tui, desc: only the command opens the screens }
  exclusions:
    presets: [std-error-handling]
    rules:
      - path: _test\.go
        linters: [gosec]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
