# shellcheck shell=sh
# Sourced by every test script. A script runs in an empty folder of its own;
# what it prints is compared with its reference file, and any command that
# fails fails the test. $MODULE is the repository, $tree the grafted FFmpeg.
set -eu

tree=$PWD
export WINEPREFIX="${WINEPREFIX:-${HOME:-}/.wine}" # tests may move HOME
scratch=$tree/tests/data/scratch/$TEST
rm -rf "$scratch"
mkdir -p "$scratch"
cd "$scratch"
trap '[ $? != 0 ] || rm -rf "$scratch"' EXIT

die() {
    echo "$*" >&2
    exit 1
}

# The programs are not for Windows.
posix() { [ -z "${EXECSUF:-}" ]; }

# What a write past ulimit -f is called. Wine has no name for it.
# shellcheck disable=SC2034 # the tests use it
if posix; then too_large='too large'; else too_large='I/O error|Invalid argument'; fi

# run PROGRAM ARG...: a program built in the tree, such as tests/tools/siggen
run() {
    program=$tree/$1
    shift
    $TARGET_EXEC "$program" "$@"
}

ffmpeg()  { run ffmpeg -nostdin -y -v error "$@"; }
ffprobe() { run ffprobe -v error -o pipe:1 "$@"; } # so that no line ends in CR on Windows

# audio_md5 CODEC INPUT_OPTIONS... -i FILE: MD5 of the first audio stream as CODEC
audio_md5() {
    codec=$1
    shift
    ffmpeg "$@" -map 0:a:0 -c:a "$codec" -f md5 -
}

# same WHAT A B: the two strings are equal and not empty
same() {
    if [ -z "$2" ] || [ "$2" != "$3" ]; then
        die "$1: '$2' differs from '$3'"
    fi
    echo "$1: same"
}

# logs PATTERN COMMAND...: the command succeeds and logs a line that matches
logs() {
    pattern=$1
    shift
    "$@" 2> log || die "failed: $* $(cat log)"
    show_log "$pattern"
}

# fails PATTERN COMMAND...: the command fails and logs a line that matches
fails() {
    pattern=$1
    shift
    if "$@" 2> log; then
        die "should have failed: $* $(cat log)"
    fi
    show_log "$pattern"
}

# Print the first matching line of the log, without its context's address.
show_log() {
    grep -aE -m1 -e "$1" log > match || die "no '$1' in the log: $(cat log)"
    tr -d '\r' < match | sed 's/^\(\[[^]]*\] \)*//'
}
