# shellcheck shell=sh
# Helpers for the build scripts.

say() {
    printf '==> %s\n' "$*" >&2
}

warn() {
    printf 'warning: %s\n' "$*" >&2
}

die() {
    printf 'error: %s\n' "$*" >&2
    exit 1
}

have() {
    command -v "$1" > /dev/null
}

# need PROGRAM DEBIAN_PACKAGE
need() {
    have "$1" || die "$1 is missing; install it (on Debian: apt-get install $2)"
}

# absolute PATH: also expands the ~ that shells leave alone in --option=~/dir
absolute() {
    case $1 in
    /*)      printf '%s\n' "$1" ;;
    \~|\~/*) printf '%s\n' "$HOME${1#?}" ;;
    *)       printf '%s\n' "$PWD/$1" ;;
    esac
}

# setting TREE NAME: a variable that FFmpeg's configure has set
setting() {
    sed -n "s/^$2=//p" "$1/ffbuild/config.mak"
}

# is_cross TREE: the build is for another kind of machine
is_cross() {
    setting "$1" FFMPEG_CONFIGURATION | grep -qE -e '--(cross-prefix|enable-cross-compile)'
}
