.PHONY: fuzz-reader bench-reader
BENCH += bench-reader

fuzz-reader: ## Fuzz the spec reader and the formatter for ten minutes.
	$(GO) test ./internal/reader -run '^$$' -fuzz FuzzLoad -fuzztime 10m -fuzzminimizetime 20x

bench-reader: ## Time the refusal of a spec beyond each limit.
	$(GO) test ./internal/reader -run '^$$' -bench Refusal -benchtime 3x
