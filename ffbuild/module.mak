# Read after FFmpeg's Makefile, inside the grafted tree: rules for the module's
# test programs. MODULE_TESTS comes from the top-level Makefile.

# The module follows FFmpeg 9.0, which allows declarations after statements.
CFLAGS := $(filter-out -Wdeclaration-after-statement,$(CFLAGS))

MODULE_LIBS = $(FF_STATIC_DEP_LIBS) $(FF_EXTRALIBS)

# One program for each C file in tests/api and tests/tools.
$(MODULE_TESTS:=$(EXESUF)): %$(EXESUF): %.o $(FF_STATIC_DEP_LIBS)
	$(LD) $(LDFLAGS) $(LDEXEFLAGS) $(LD_O) $(filter %.o,$^) $(MODULE_LIBS)

ifneq ($(EXESUF),)
$(MODULE_TESTS): %: %$(EXESUF) ;
$(MODULE_TESTS:=$(EXESUF)): tests/tools/windows/stdio_windows.o
endif

module-tests: $(MODULE_TESTS) $(CHECKASM) tests/base64$(HOSTEXESUF)

fate-sample-free: $(filter $(addprefix fate-,acodec-% lavf-% seek-acodec-% seek-lavf-% mov% \
                                             matroska-% id3v2% ffmpeg-% ffprobe%),$(FATE))

# What lint needs of the build: the generated headers and the compiler's flags.
lint-flags: libavutil/ffversion.h
	@printf '%s\n' '$(CPPFLAGS)' '$(CFLAGS)' > $@

clean::
	$(RM) $(MODULE_TESTS:=$(EXESUF)) $(MODULE_TESTS:=.o) $(MODULE_TESTS:=.d) lint-flags tests/tools/windows/*.[od]

-include $(wildcard $(MODULE_TESTS:=.d))

.PHONY: module-tests fate-sample-free lint-flags
