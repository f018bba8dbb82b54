BENCH += bench-explore bench-agreement
.PHONY: bench-explore bench-agreement fuzz-checkpoint

bench-explore: build ## Time explore beside Spin and Rumur (ROWS=REGEXP picks rows).
	@packaging/need cc spin rumur
	$(GO) run ./bench/explore -rows '$(ROWS)' $(EVIDENT)

bench-agreement: ## Compare the runner with the reference evaluator on 3,000 states of each example.
	$(GO) test -count=1 ./internal/runner -run TestAgreesWithEvaluator -agree 3000

fuzz-checkpoint: ## Fuzz the reader of checkpoints for ten minutes.
	$(GO) test ./internal/runner -run '^$$' -fuzz FuzzCheckpoint -fuzztime 10m -fuzzminimizetime 1s -parallel 1
