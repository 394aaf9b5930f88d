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

# how_to_install DEBIAN_PACKAGE: the command for this machine's package manager
how_to_install() {
    for manager in apt-get dnf zypper pacman apk brew port pkg none; do
        ! have $manager || break
    done
    [ "$(uname -s 2> /dev/null)" != Darwin ] || case $manager in port) ;; *) manager=brew ;; esac
    case $manager/$1 in
    apt-get/*)                               package=$1 ;;
    brew/build-essential|brew/libc6-dev|brew/make|port/build-essential|port/libc6-dev|port/make)
                                             echo 'xcode-select --install'; return ;;
    pacman/build-essential|pacman/libc6-dev) package=base-devel ;;
    apk/build-essential|apk/libc6-dev)       package=build-base ;;
    dnf/libc6-dev|zypper/libc6-dev)          package=glibc-devel ;;
    */build-essential)                       package=gcc ;;
    pkg/make)                                package=gmake ;;
    dnf/zlib1g-dev|zypper/zlib1g-dev)        package=zlib-devel ;;
    apk/zlib1g-dev)                          package=zlib-dev ;;
    */zlib1g-dev)                            package=zlib ;;
    */xz-utils)                              package=xz ;;
    brew/gcc-mingw-w64*|port/gcc-mingw-w64*) package=mingw-w64 ;;
    dnf/gcc-mingw-w64*)                      package=mingw64-gcc ;;
    pacman/gcc-mingw-w64*|apk/gcc-mingw-w64*) package=mingw-w64-gcc ;;
    */make|*/nasm|*/zip|*/shellcheck)        package=$1 ;;
    *)                                       manager=none ;;
    esac
    case $manager in
    none)   echo "on Debian: apt-get install $1" ;;
    pacman) echo "pacman -S $package" ;;
    apk)    echo "apk add $package" ;;
    *)      echo "$manager install $package" ;;
    esac
}

# need PROGRAM DEBIAN_PACKAGE
need() {
    have "$1" || die "$1 is missing; install it ($(how_to_install "$2"))"
}

# The name of GNU make, which is gmake on the BSDs.
gnu_make() {
    if ! make --version 2> /dev/null | grep -q GNU && have gmake; then echo gmake; else echo make; fi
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

# start_runner TREE: set $runner to what runs the build's programs. Wine's services
# are started now and kept for a while, or they would hold the first program's pipes.
start_runner() {
    runner=$(setting "$1" TARGET_EXEC)
    case ${runner%% *} in *wine|*wine64) ;; *) return 0 ;; esac
    export WINEDEBUG="${WINEDEBUG:--all}"
    { wineserver -p30; $runner cmd /c exit; } < /dev/null > /dev/null 2>&1 || :
}
