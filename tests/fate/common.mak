# What both codecs share.

FATE += fate-default-codecs fate-workers
fate-default-codecs: CMD = run tests/api/default-codecs
fate-workers:        CMD = run tests/api/workers

FATE         += fate-client-als fate-client-dsd
FATE_SAMPLES += fate-client-samples
fate-client-%: CMD = $(SCRIPT)/client.sh $(@:fate-client-%=%)
