BENCH += bench-infer
.PHONY: bench-infer

bench-infer: ## Time infer on the examples, with their helping invariants taken out.
	@packaging/need z3
	$(GO) test ./internal/infer -run '^$$' -bench Infer -benchtime 1x -timeout 30m
