# make bench, which refuses a build for another machine.

FATE         += fate-bench
FATE_LACKING += $(if $(strip $(TARGET_EXEC)),fate-bench)
fate-bench: CMD   = $(SCRIPT)/run.sh
fate-bench: NEEDS = a build for this machine
