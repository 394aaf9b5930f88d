# The streams in tests/streams, which the reference encoders wrote.

FATE += fate-streams-als fate-streams-dst
fate-streams-%: CMD = $(SCRIPT)/check.sh $(@:fate-streams-%=%)
