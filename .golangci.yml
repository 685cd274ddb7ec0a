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
    # Imports run one way: cmd, tui, fleet, order, then the shop, rig and paper, bench, device and encoder, frame.
    depguard:
      rules:
        frame:
          files: ["**/frame/*.go", "!$test"]
          list-mode: strict
          allow: [$gostd, beaconbench/frame/internal/bch, beaconbench/internal/tables, beaconbench/internal/text/prose, github.com/sigurn/crc16]
        text:
          files: ["**/internal/text/**", "!$test"]
          list-mode: lax
          allow: [beaconbench/internal/text]
          deny: [{ pkg: beaconbench, desc: text knows nothing of beacons }]
        below-bench:
          files: ["**/device/**", "**/encoder/*.go", "**/simulator/**", "**/internal/radio/**", "**/internal/rules/**", "!$test"]
          deny:
            - { pkg: beaconbench/internal/bench, desc: drivers and the encoder do not judge }
            - { pkg: beaconbench/internal/shop, desc: only a job keeps records }
            - { pkg: beaconbench/internal/paper, desc: imports run one way }
        bench:
          files: ["**/internal/bench/**", "!$test"]
          deny:
            - { pkg: beaconbench/internal/shop, desc: bench declares the interface that it needs }
            - { pkg: beaconbench/internal/paper, desc: imports run one way }
            - { pkg: beaconbench/internal/rig, desc: bench knows no driver }
            - { pkg: beaconbench/device/, desc: bench knows no driver }
            - { pkg: beaconbench/simulator, desc: bench knows no driver }
        below-order:
          files: ["!**/cmd/**", "!**/tui/**", "!**/internal/fleet/**", "!$test"]
          deny:
            - { pkg: beaconbench/internal/order, desc: an order goes down as a job and a setup }
            - { pkg: beaconbench/internal/fleet, desc: a list is a face }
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
