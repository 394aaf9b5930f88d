#!/bin/sh
# Sum up a FATE run from the report files that fate-run.sh leaves.
# usage: fate-report.sh RESULTS_DIR WHAT_IS_SKIPPED SKIPPED_COUNT TEST...
results=$1 names=$2 skipped=$3 passed=0 failed=0
shift 3

for test do
    if grep -qs "^$test:0:" "$results/$test.rep"; then
        passed=$((passed + 1))
    else
        echo "FAILED: fate-$test"
        tail -n 15 "$results/$test.err" 2>/dev/null | sed 's/^/    /'
        failed=$((failed + 1))
    fi
done
[ -z "$names" ] || echo "Skipped: ${names%;}"
echo "$passed passed, $failed failed, $skipped skipped"
[ "$failed" = 0 ] && [ "$passed" -gt 0 ]
