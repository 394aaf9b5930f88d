# Builds and installs alsarchive; included by FFmpeg's Makefile.

ALSARCHIVE      = alsarchive$(PROGSSUF)$(EXESUF)
ALSARCHIVE_OBJS = $(filter-out $(if $(filter .exe,$(EXESUF)),%/os_posix.o,%/os_windows.o), \
                               $(patsubst $(SRC_PATH)/%.c,%.o,$(wildcard $(SRC_PATH)/tools/alsarchive/*.c)))

$(ALSARCHIVE_OBJS): | tools/alsarchive
OUTDIRS += tools/alsarchive

$(ALSARCHIVE): $(ALSARCHIVE_OBJS) $(FF_DEP_LIBS)
	$(LD) $(LDFLAGS) $(LDEXEFLAGS) $(LD_O) $(ALSARCHIVE_OBJS) $(FF_EXTRALIBS)

install-alsarchive: $(ALSARCHIVE)
	$(Q)mkdir -p "$(BINDIR)" "$(MANDIR)/man1"
	$(INSTALL) -m 755 $(ALSARCHIVE) "$(BINDIR)"
	$(STRIP) "$(BINDIR)/$(ALSARCHIVE)"
	$(INSTALL) -m 644 $(SRC_PATH)/docs/alsarchive.1 "$(MANDIR)/man1"

uninstall-alsarchive:
	$(RM) "$(BINDIR)/$(ALSARCHIVE)" "$(MANDIR)/man1/alsarchive.1"

all: $(ALSARCHIVE)
install: install-alsarchive
uninstall: uninstall-alsarchive

clean::
	$(RM) $(ALSARCHIVE) $(CLEANSUFFIXES:%=tools/alsarchive/%)

-include $(wildcard $(ALSARCHIVE_OBJS:.o=.d))

.PHONY: install-alsarchive uninstall-alsarchive
