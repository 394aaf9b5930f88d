# make bench, which refuses a build for another machine.

FATE        += fate-bench
FATE_NATIVE += fate-bench
fate-bench: CMD = $(SCRIPT)/run.sh
