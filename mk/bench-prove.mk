BENCH += bench-prove
.PHONY: bench-prove

bench-prove: build ## Time the sliding-window proof beside z3 on its vc files.
	@packaging/need z3
	$(GO) run ./bench/prove $(EVIDENT) examples/sliding-window
