.PHONY: fuzz-reader bench-reader
BENCH += bench-reader

fuzz-reader: ## fuzz the spec reader and the formatter for ten minutes
	go test ./internal/reader -run '^$$' -fuzz FuzzLoad -fuzztime 10m -fuzzminimizetime 3s

bench-reader: ## time the refusal of a spec beyond each limit
	go test ./internal/reader -run '^$$' -bench Refusal -benchtime 3x
