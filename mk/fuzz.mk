.PHONY: fuzz fuzz-planted fuzz-reply stability

SPECS ?= 20000
FROM ?= 0
SOUNDNESS := $(GO) test -count=1 -timeout 0 -v ./internal/soundness

fuzz: ## Compare the engines with brute force on SPECS generated specs, from seed FROM.
	@packaging/need z3
	$(SOUNDNESS) -run TestGenerated -specs $(SPECS) -from $(FROM) -faults 10

fuzz-planted: ## Plant faults in the prover, and see that generated specs show each.
	@packaging/need z3
	$(SOUNDNESS) -run TestPlanted -planted -specs 2000

fuzz-reply: ## Feed random bytes to the reader of solver replies for ten minutes.
	$(GO) test ./internal/solver -run '^$$' -fuzz FuzzReply -fuzztime 10m -parallel 1

stability: ## Prove each proved example under 20 solver seeds, and renamed and reordered.
	@packaging/need z3
	$(SOUNDNESS) -run TestProofsAreStable -examples 0 -seeds 20
