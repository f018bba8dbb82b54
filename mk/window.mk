.PHONY: bench-window

BENCH += bench-window
bench-window: ## Run the slow tests of the sliding-window study.
	@packaging/need z3
	$(GO) test -count=1 -timeout 0 ./internal/studies/window -long
