GO ?= go
EVIDENT := bin/evident
GOLANGCI_LINT_VERSION := v2.15.0
GOLANGCI_LINT := bin/tools/golangci-lint-$(GOLANGCI_LINT_VERSION)

.DEFAULT_GOAL := build
.PHONY: build demo test test-tools race lint bench bench-long clean help $(EVIDENT)

build: $(EVIDENT) ## Build bin/evident.

$(EVIDENT):
	$(GO) build -o $@ ./cmd/evident

demo: build ## Install Z3 if it is missing, and prove the sliding-window protocol.
	@packaging/need z3
	$(EVIDENT) prove examples/sliding-window/protocol.hcl

test: test-tools ## Run the tests, after installing the solvers if they are missing.
	$(GO) test -timeout 20m ./...

test-tools:
	@packaging/need z3
ifeq ($(CI),true)
	@packaging/need cvc5 chromium nvim parallel
else
	@packaging/need cvc5 || echo "The tests that use cvc5 will be skipped."
	@for tool in chromium nvim parallel; do \
		command -v $$tool >/dev/null || echo "$$tool is missing, so its tests will be skipped; CI=true make test installs it."; \
	done
endif

race: ## Run the short tests of the runner under the race detector.
	@packaging/need cc
	CGO_ENABLED=1 $(GO) test -race -short ./internal/runner/...

lint: $(GOLANGCI_LINT) ## Run go vet and golangci-lint.
	$(GO) vet ./...
	$(GOLANGCI_LINT) run ./...

$(GOLANGCI_LINT):
	GOBIN="$(CURDIR)/$(@D)" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)
	mv $(@D)/golangci-lint $@

# Each file in mk/ adds its own bench-* targets.
BENCH :=
include $(wildcard mk/*.mk)
BENCH += bench-long

bench: ## Run every benchmark and the long checks, one at a time.
	$(MAKE) -j1 $(BENCH)

bench-long: ## Run the expect-long lines of specs and the slow commands of the manual.
	@packaging/need z3
	$(GO) test -count=1 -timeout 0 ./cmd/evident -run 'TestExpect|TestManual' -long

clean: ## Remove what was built.
	rm -rf bin dist

help: ## List the targets.
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-16s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)
