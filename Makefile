.PHONY: build test lint bench soak wine fuzz dist pictures ci clean

build: ## The program, as ./beaconbench
	CGO_ENABLED=0 go build -trimpath ./cmd/beaconbench

test:
	go test ./...

lint:
	scripts/lint

bench: ## The figures of docs/developer/performance.md, on one core
	go test -p 1 -run '^$$' -bench . -benchmem -cpu 1 ./...

soak: ## A million jobs over cables that spoil bytes, 100,000 with a live burst at any moment, and 100,000 stories
	go test ./internal/bench -run TestSoak -soak 1000000 -timings 100000 -stories 100000 -v -timeout 0

wine: ## The Windows build under Wine: the tests, a serial job, its PDF and the screens
	scripts/wine

fuzz: ## Each fuzz target in turn, for FUZZTIME (10s)
	scripts/fuzz

dist: ## A release, in dist/. TARGETS="linux/amd64 windows/amd64" builds only some; VERSION overrides git's
	rm -rf dist
	CGO_ENABLED=0 go run -trimpath ./internal/release -version "$(VERSION)" $(TARGETS)

pictures: ## The README's pictures, from the program itself
	scripts/pictures

ci:
	.ci/run

clean:
	rm -rf beaconbench beaconbench.exe dist
