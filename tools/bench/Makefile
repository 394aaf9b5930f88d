# make bench; included by the top-level Makefile. docs/performance.md describes
# CORPUS, LENGTH, RUNS, MP4ALS and SACD_EXTRACT, which reach the script through the environment.

bench: all
	+@$(QUIET_MAKE) $(addprefix tests/tools/,siggen dsdgen sacdgen kernels stopwatch)
	@tools/bench/run.sh $(TREE) $(BUILD)/bench

# Also put the tables and the chart into docs/.
bench-docs: bench
	@tools/bench/publish.sh $(BUILD)/bench docs

.PHONY: bench bench-docs
