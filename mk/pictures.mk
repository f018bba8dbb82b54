.PHONY: screenshot bench-simulate

screenshot: ## Draw docs/images/trace.png again, in Chromium.
	@packaging/need chromium
	$(GO) test -count=1 ./internal/page -run TestScreenshot -screenshot "$(CURDIR)/docs/images/trace.png"

BENCH += bench-simulate
bench-simulate: ## Measure the steps that `simulate` takes in a second, on one thread.
	$(GO) test ./internal/simulate -run '^$$' -bench .
