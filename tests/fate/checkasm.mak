FATE_CHECKASM = alsdsp alsencdsp alsrlslms dstdsp dstencdsp

FATE += $(FATE_CHECKASM:%=fate-checkasm-%)
fate-checkasm-%: CMD = run tests/checkasm/checkasm --test=$(@:fate-checkasm-%=%) >&2
