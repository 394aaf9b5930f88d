#!/bin/sh
# Lint the module's own files: the compiler with warnings as errors and
# clang-tidy on C, shellcheck on scripts, and the layout. A header is checked with its users.
# usage: lint.sh TREE JOBS [FILE...], from the top of the repository
set -eu
root=$PWD
# shellcheck source=ffbuild/common.sh
. ffbuild/common.sh

warnings='-Werror -Wextra -Wshadow -Wno-unused-parameter -Wno-sign-compare -Wno-missing-field-initializers'
folders='.ci docs/examples ffbuild fftools libavcodec libavformat tests tools'

# own_files FIND_TEST...
own_files() {
    # shellcheck disable=SC2086 # one word per folder
    find configure $folders -type f "$@" 2> /dev/null | sort
}

lint_c() {
    cd "$tree"
    cc=$(setting . CC)
    case $1/$(setting . EXESUF) in *_windows.c/|*_posix.c/.exe) return ;; esac # for another system
    { read -r cppflags; read -r cflags; } < lint-flags
    case $1 in
    libav*)          cppflags="$cppflags -DHAVE_AV_CONFIG_H" ;;
    tests/checkasm*) cppflags="$cppflags -isystem tests/checkasm/ext/include" ;;
    esac
    status=0
    # shellcheck disable=SC2086 # one word per flag
    $cc $cppflags $cflags -O2 $warnings -S -o /dev/null "$1" || status=1
    # shellcheck disable=SC2086
    clang-tidy --quiet --config-file="$root/.clang-tidy" --header-filter="$OWN_HEADERS" "$1" -- \
        $cppflags -std=c17 -w -fno-caret-diagnostics -Xclang -analyzer-config -Xclang max-nodes=20000 || status=1
    return $status
}

if [ "$1" = --one ]; then
    tree=$2
    output=$(lint_c "$3" 2>&1) && status=0 || status=1
    printf 'LINT    %s\n%s' "$3" "${output:+$output
}"
    exit "$status"
fi

tree=$1 jobs=$2
shift 2
need clang-tidy clang-tidy
need shellcheck shellcheck
files=${*:-$(own_files)}

sources='' scripts=''
for file in $files; do
    [ -f "$file" ] || die "$file does not exist"
    case $file in
    *.c)  sources="$sources $file" ;;
    *.h)  sources="$sources $(own_files -name '*.c' -exec grep -lE "include \"(.*/)?${file##*/}\"" {} +)" ;;
    *.sh) scripts="$scripts $file" ;;
    *)    ! head -n 1 "$file" | grep -aqE '^#!.*[/ ](ba)?sh$' || scripts="$scripts $file" ;;
    esac
done

OWN_HEADERS="(^|/)($(own_files -name '*.h' | paste -s -d '|' -))\$"
export OWN_HEADERS
failed=''
echo "LINT    layout"
includes=$({ own_files; find fate-suite-refs -type f; } | awk -f ffbuild/layout.awk) || failed=yes
# tsort complains of a circle.
! echo "$includes" | tsort 2>&1 > /dev/null | grep . || failed=yes
if [ -n "$scripts" ]; then
    echo "LINT    shell scripts"
    # shellcheck disable=SC2086 # one word per file
    shellcheck $scripts || failed=yes
fi
if [ -n "$sources" ]; then
    # shellcheck disable=SC2086
    printf '%s\n' $sources | sort -u | xargs -n 1 -P "$jobs" "$0" --one "$tree" || failed=yes
fi
[ -z "$failed" ] || die "lint found the faults above"
echo "lint: clean"
