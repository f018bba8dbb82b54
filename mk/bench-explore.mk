BENCH += bench-explore
.PHONY: bench-explore fuzz-checkpoint

bench-explore: build ## Time explore beside Spin and Rumur (ROWS=REGEXP picks rows).
	@packaging/need cc spin rumur
	$(GO) run ./bench/explore -rows '$(ROWS)' $(EVIDENT)

fuzz-checkpoint: ## Fuzz the reader of checkpoints for ten minutes.
	$(GO) test ./internal/runner -run '^$$' -fuzz FuzzCheckpoint -fuzztime 10m -fuzzminimizetime 1s -parallel 1
