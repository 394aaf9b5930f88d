# What both codecs share.

FATE += fate-default-codecs fate-workers
fate-default-codecs: CMD = run tests/api/default-codecs
fate-workers:        CMD = run tests/api/workers
