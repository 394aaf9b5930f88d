#!/bin/sh
# GEN=1 records the output of a command that succeeds, and of no other.
. "$MODULE/tests/scripts/lib.sh"

mkdir -p refs mock/tests/data/fate
ln -s "$tree/tests/fate-run.sh" "$tree/tests/md5.sh" "$tree/tests/base64" mock/tests

# try COMMAND [GEN=1]: run it as the test fate-mock
try() {
    MAKEFLAGS='' GEN='' make -s -C "$MODULE" -o fate-programs -o fate-results fate-mock FATE_ALL=fate-mock \
        TREE="$scratch/mock" FATE_REFS="$scratch/refs" TARGET_EXEC= CMD="$1" ${2:+"$2"} > log 2>&1 &&
        result=passes || result=fails
    echo "$*: $result; reference: $(cat refs/mock 2> /dev/null || echo none)"
}

try 'echo one'
try 'echo one && false' GEN=1
try 'echo one' GEN=1
try 'echo one'
try 'echo two'
try 'echo two && false' GEN=1
try 'echo one && false' GEN=1
try 'echo two' GEN=0
try 'echo two' GEN=1
