#!/bin/sh
# Run a make command with its output added to a log. A terminal shows one line
# of progress, and a failure the part of the log that explains it.
# usage: quiet.sh LOG MAKE ARG...
set -u
log=$1
shift
tab=$(printf '\t')

# Copy FFmpeg's lines, such as "CC<tab>file.o", to the log, and show the latest.
show_progress() {
    steps=0 blank=$(printf '%60s' '')
    while IFS= read -r line; do
        printf '%s\n' "$line" >&3
        case $line in
        [A-Z]*"$tab"*)
            steps=$((steps + 1))
            printf '\r%-60.60s' "[$steps${total:+/$total}] ${line%%"$tab"*} ${line#*"$tab"}" ;;
        esac
    done
    [ $steps = 0 ] || printf '\r%s\r' "$blank"
}

# Other jobs go on after an error, so the log's last lines need not hold it.
show_errors() {
    tail -n +$((start + 1)) "$log" | grep -av "^[A-Z][A-Z0-9]*$tab" |
        awk '{ line[NR] = $0 }
             !first && /(error|Error|fatal):|undefined reference|\*\*\*/ { first = NR }
             END { from = first ? first - 5 : NR - 29
                   for (i = from < 1 ? 1 : from; i <= NR && i < from + 30; i++) print line[i] }'
}

: >> "$log" || exit
start=$(wc -l < "$log")
if [ -t 1 ]; then
    # Counting the steps takes a second, which only the first build is worth.
    total=''
    [ -z "${FIRST_BUILD:-}" ] || total=$("$@" -n 2> /dev/null | grep -c '^printf "[A-Z]')
    { "$@" 2>&1; echo $? > "$log.$$"; } | show_progress 3>> "$log"
    status=$(cat "$log.$$")
    rm -f "$log.$$"
else
    "$@" >> "$log" 2>&1
    status=$?
fi

[ "$status" != 0 ] || exit 0
show_errors >&2
echo "error: the build failed; the whole log is $log" >&2
exit 1
