.PHONY: slurm-test

slurm-test: build ## Run sharded jobs on a private one-node Slurm (Debian's slurm-wlm), and merge them.
	@packaging/need z3 sbatch
	packaging/slurm/one-node packaging/slurm/try "$(CURDIR)/$(EVIDENT)" slurm
