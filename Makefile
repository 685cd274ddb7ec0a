.PHONY: build test lint bench ci clean

build: ## The program, as ./beaconbench
	CGO_ENABLED=0 go build -trimpath ./cmd/beaconbench

test:
	go test ./...

lint:
	scripts/lint

bench: ## The figures of docs/limits.md, on one core
	go test -p 1 -run '^$$' -bench . -benchmem -cpu 1 ./...

ci:
	.ci/run

clean:
	rm -rf beaconbench beaconbench.exe dist
