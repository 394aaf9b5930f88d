# The ALS decoder.

FATE += fate-als-concat fate-als-packets
fate-als-concat:  CMD = $(SCRIPT)/concat.sh
fate-als-packets: CMD = run tests/api/als-packets

# The CRCs are those of FFmpeg's own tests for these ISO streams.
FATE_SAMPLES += $(addprefix fate-als-conformance-,00 01 02 03 04 05 09)
fate-als-conformance-0%: CMD = crc -i $(wildcard $(TARGET_SAMPLES)/lossless-audio/als_$(@:fate-als-conformance-%=%)_*.mp4)

FATE_SAMPLES += fate-als-streams fate-als-streams-avx2 fate-als-streams-c
fate-als-streams:      CMD = $(SCRIPT)/streams.sh . -threads 2
fate-als-streams-avx2: CMD = $(SCRIPT)/streams.sh "^syntax|_z" -threads 1 $(NO_AVX512)
fate-als-streams-c:    CMD = $(SCRIPT)/streams.sh "[.]als" -threads 1 -cpuflags 0

NO_AVX512 = $(if $(shell grep -s '^ARCH=x86' $(TREE)/ffbuild/config.mak),-cpuflags -avx512-avx512icl)
