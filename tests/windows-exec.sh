#!/bin/sh
# Run a test's program under Wine: find it by its name without .exe, and keep
# its file names in UTF-8, although the tests run in the C locale.
# usage: windows-exec.sh RUNNER PROGRAM ARG...
runner=$1 program=${2%.exe}.exe
shift 2
export LC_ALL=C.UTF-8 WINEDEBUG="${WINEDEBUG:--all}"
exec "$runner" "$program" "$@"
