#!/bin/sh
# Build and test the module for each target, and print a line for each.
# usage: matrix.sh FOLDER [TARGET...], from the top of the repository
set -eu
# shellcheck source=ffbuild/common.sh
. ffbuild/common.sh

all_targets='ffmpeg-7 ffmpeg-8 ffmpeg-9 no-asm i686 aarch64 s390x windows'
make="${MAKE:-make} --no-print-directory"

# cross TRIPLET ARCH OS RUNNER: set $options and $needs
cross() {
    options="--enable-cross-compile --cross-prefix=$1- --arch=$2 --target-os=$3"
    runner=$4
    needs="$1-gcc ${runner%% *}"
}

# describe TARGET: set configure's $options, the $runner of its programs, the
# programs that it $needs, and the $tests to run, as a list of tests/fate.mak
describe() {
    options='--ffmpeg=7' runner='' needs='' tests=MACHINE_TESTS
    case $1 in
    ffmpeg-[789]) options=--ffmpeg=${1#*-} tests='' ;;
    no-asm)       options='--disable-x86asm --disable-neon' ;;
    i686)         cross i686-linux-gnu x86_32 linux 'qemu-i386 -L /usr/i686-linux-gnu'
                  # An x86 machine needs no emulator.
                  loader='/usr/i686-linux-gnu/lib/ld-linux.so.2 --library-path /usr/i686-linux-gnu/lib'
                  ! $loader --version > /dev/null 2>&1 || cross i686-linux-gnu x86_32 linux "$loader" ;;
    aarch64)      cross aarch64-linux-gnu aarch64 linux 'qemu-aarch64 -L /usr/aarch64-linux-gnu' ;;
    s390x)        cross s390x-linux-gnu s390x linux 'qemu-s390x -L /usr/s390x-linux-gnu' ;;
    windows)      cross x86_64-w64-mingw32 x86_64 mingw32 wine ;;
    *)            die "there is no target $1; the targets are $all_targets" ;;
    esac
    # These stand for a word size and a byte order, and build in half the time so.
    case $1 in i686|s390x) options="$options --optflags=-O1" ;; esac
}

# All that would make configure's result differ.
configuration() {
    echo "$options $runner"
    cat VERSION configure ffbuild/components.sh "$build/tree/configure" | cksum
}

configure() {
    if [ -e "$build/configured" ] && ffbuild/graft.sh "$build/tree" &&
        [ "$(configuration)" = "$(cat "$build/configured")" ]; then
        return
    fi
    rm -f "$build/configured"
    # shellcheck disable=SC2086 # one word per option
    CC='' ./configure --build-dir="$build" --minimal $options ${runner:+"--target-exec=$runner"} &&
        configuration > "$build/configured"
}

# Print the target's result, and fail if a test does.
try() {
    missing=$(for program in $needs; do have "$program" || printf ' %s' "$program"; done)
    if [ -n "$missing" ]; then
        echo "skipped, for want of$missing"
    elif ! configure > "$log" 2>&1; then
        case $(tail -n 1 "$log") in
        *"cannot get FFmpeg's source"*) echo "skipped, for want of FFmpeg's source" ;;
        *)                              echo "FAILED to configure; see $log"; return 1 ;;
        esac
    else
        status=0
        $make BUILD="$build" fate ${tests:+"ONLY=${ONLY:-\$($tests)}"} >> "$log" 2>&1 || status=1
        summary=$(grep -E '^[0-9]+ passed, ' "$log") || { echo "FAILED to build; see $log"; return 1; }
        skipped=$(sed -n 's/^Skipped: //p' "$log")
        failed=$(sed -n 's/^FAILED: fate-//p' "$log" | paste -s -d ' ' -)
        echo "$summary${skipped:+ ($skipped)}${failed:+; FAILED: $failed; see $log}"
        return $status
    fi
}

folder=$1 result=0
shift
mkdir -p "$folder"
# shellcheck disable=SC2086 # one word per target
[ $# != 0 ] || set -- $all_targets
for target do
    describe "$target"
    build=$folder/$target log=$folder/$target.log
    printf '%-10s' "$target"
    try || result=1
done
exit $result
