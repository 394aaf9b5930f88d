#!/bin/sh
# Run libFuzzer on each target in turn, from the seeds and the findings.
# usage: run.sh BUILD long SECONDS TARGET...  carry on from BUILD/fuzz/corpus, and add to it
#        run.sh BUILD short RUNS TARGET...    start afresh, and try the same inputs every time
# FUZZ_FLAGS has more options for libFuzzer.
set -eu

root=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=ffbuild/common.sh
. "$root/ffbuild/common.sh"
build=$(cd "$1" && pwd)
if [ "$2" = long ]; then
    corpus=corpus options="-max_total_time=$3 -timeout=60 -entropic_scale_per_exec_time=1"
else
    # Traced comparisons would bring in addresses, which change from run to run.
    corpus=fresh options="-runs=$3 -seed=1 -use_cmp=0 -use_memmem=0 -reload=0"
    export FUZZ_REPEATABLE=1
fi
shift 3

# The targets count blocks of memory themselves. To run a finding again gives the stacks that are left out here.
export UBSAN_OPTIONS=print_stacktrace=1
export ASAN_OPTIONS=detect_leaks=0:malloc_context_size=0:quarantine_size_mb=8:allocator_release_to_os_interval_ms=-1

rm -rf "$build/fuzz/seeds" "$build/fuzz/fresh"
mkdir -p "$build/fuzz/seeds"
cd "$build/fuzz/seeds"
"$root/tests/fuzz/seeds.sh" "$build/tree"
cd ..

for target do
    say "Fuzzing $target; the log is $PWD/$target.log"
    mkdir -p "$corpus/$target"
    findings=$root/tests/fuzz/findings/$target
    [ ! -d "$findings" ] || cp "$findings"/* "seeds/$target"
    printf %s "$(printf '%s\n' "seeds/$target"/* | LC_ALL=C sort | paste -s -d , -)" > "seeds/$target.list"
    # shellcheck disable=SC2086 # one word per flag
    if ! FUZZ_TARGET=$target "$build/tree/tests/fuzz/fuzzer" $options \
        -max_len=17000 -detect_leaks=0 -rss_limit_mb=2048 -malloc_limit_mb=100 -dict="$root/tests/fuzz/tokens.dict" \
        -artifact_prefix="$PWD/$target-" -print_final_stats=1 -seed_inputs="@seeds/$target.list" \
        ${FUZZ_FLAGS:-} "$corpus/$target" > "$target.log" 2>&1; then
        grep -v '^#[0-9]' "$target.log" | tail -n 80 >&2
        die "the $target target has a finding"
    fi
    awk '$2 == "DONE" { print substr($1, 2) " executions, " $4 " edges, no finding" }' "$target.log"
done
