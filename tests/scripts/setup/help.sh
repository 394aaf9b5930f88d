#!/bin/sh
# make help names every target but the tests, and the steps of other targets.
. "$MODULE/tests/scripts/lib.sh"

cd "$MODULE"
MAKEFLAGS='' make -s help | sed -n 's/^  make//p' | sed 's/  .*//' | tr -d , | tr ' ' '\n' > "$scratch/named"
printf '%s\n' fate-programs fate-results fate-installed fuzz-programs >> "$scratch/named"
sed -n 's/^\.PHONY://p' Makefile tests/fate.mak tests/fuzz.mak tests/fate/*.mak tools/bench/Makefile |
    tr -s ' ' '\n' | grep '^[a-z]' > "$scratch/targets"
grep -x all "$scratch/targets"
! grep -vxFf "$scratch/named" "$scratch/targets" >&2 || die "make help lacks these"
