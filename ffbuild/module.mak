# Read after FFmpeg's Makefile, inside the grafted tree: rules for the module's
# programs. MODULE_TESTS comes from the top-level Makefile.

MODULE_LIBS = $(FF_STATIC_DEP_LIBS) $(FF_EXTRALIBS)

# One program for each C file in tests/api and tests/tools.
$(MODULE_TESTS): %: %.o $(FF_STATIC_DEP_LIBS)
	$(LD) $(LDFLAGS) $(LDEXEFLAGS) $(LD_O) $< $(MODULE_LIBS)

ALSARCHIVE_OBJS = $(patsubst %.c,%.o,$(wildcard tools/alsarchive/*.c))

alsarchive: $(ALSARCHIVE_OBJS) $(FF_DEP_LIBS)
	$(LD) $(LDFLAGS) $(LDEXEFLAGS) $(LD_O) $(ALSARCHIVE_OBJS) $(FF_EXTRALIBS)

module-programs: ffmpeg ffprobe $(if $(ALSARCHIVE_OBJS),alsarchive)
module-tests: $(MODULE_TESTS) $(CHECKASM) tests/base64$(HOSTEXESUF)

-include $(wildcard $(MODULE_TESTS:=.d) $(ALSARCHIVE_OBJS:.o=.d))

.PHONY: module-programs module-tests
