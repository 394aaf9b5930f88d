# shellcheck shell=sh
# Sourced in place of lib.sh by tests of the copy that make install has staged.
. "$MODULE/tests/scripts/lib.sh"

stage=tests/data/installed

# setting NAME: a variable of the build; a folder is relative to the tree
setting() {
    # shellcheck disable=SC2016 # make expands it
    printf 'include ffbuild/config.mak\nsetting:\n\t@echo $(%s)\n' "$1" |
        MAKEFLAGS='' make -s --no-print-directory -C "$tree" -f - DESTDIR=$stage
}

# None but the installed libraries may be found.
LD_LIBRARY_PATH=$tree/$(setting SHLIBDIR)
bindir=$(setting BINDIR)

# installed PROGRAM ARG...
installed() {
    name=$1
    shift
    run "$bindir/$name" "$@"
}
