# shellcheck shell=sh disable=SC2016
# Add the module's tests to FFmpeg's FATE. Only the patch series has the file that is included.

edit tests/Makefile
after 'include $(SRC_PATH)/tests/fate/als.mak' <<'END'
-include $(SRC_PATH)/tests/fate/als-dst.mak
END
