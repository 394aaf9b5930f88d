# shellcheck shell=sh disable=SC2016
# Build alsarchive.

edit Makefile
after 'include $(SRC_PATH)/fftools/Makefile' <<'END'
include $(SRC_PATH)/tools/alsarchive/Makefile
END
