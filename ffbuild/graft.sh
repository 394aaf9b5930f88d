#!/bin/sh
# Graft the module onto a private FFmpeg tree: link our files in and apply the
# edits listed in edits/. It may run any number of times, and touches only what
# has changed.
# usage: graft.sh TREE
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=ffbuild/common.sh
. "$root/ffbuild/common.sh"
tree=$(cd "$1" && pwd)
original=$tree/.original # FFmpeg's version of each file that we edit
edited=$tree/.edited     # scratch: those files while the edits are applied

link_files() {
    (cd "$root" && find libavcodec libavformat tools tests/api tests/checkasm tests/tools \
        tests/fuzz -type f 2>/dev/null) |
    while read -r file; do
        # shellcheck disable=SC3013 # every shell in use has -ef
        [ "$tree/$file" -ef "$root/$file" ] && continue
        [ -L "$tree/$file" ] || [ ! -e "$tree/$file" ] ||
            die "$file would replace a file of FFmpeg's"
        mkdir -p "$tree/${file%/*}"
        ln -sf "$root/$file" "$tree/$file"
    done
    # Links to files that have since been renamed or removed.
    find -L "$tree/libavcodec" "$tree/libavformat" "$tree/tools" "$tree/tests" \
        -name data -prune -o -type l -exec rm {} +
}

# The language of edits/*.sh. An anchor is a fixed string that must be on
# exactly one line of the file or, after "within TEXT", is the first match from
# the one line that holds TEXT.
#   edit FILE          choose the file
#   within TEXT        narrow the search for the next anchor
#   before ANCHOR      insert standard input before the anchor's line
#   after ANCHOR       insert standard input after the anchor's line
#   replace ANCHOR NEW replace the anchor itself
#   host_is MAJOR      true on that major version of FFmpeg
edit() {
    file=$1 scope=''
    mkdir -p "$(dirname "$original/$file")" "$(dirname "$edited/$file")"
    [ -e "$original/$file" ] || cp -p "$tree/$file" "$original/$file"
    [ -e "$edited/$file" ] || cp "$original/$file" "$edited/$file"
}

apply() {
    ACTION=$1 ANCHOR=$2 TEXT=$3 SCOPE=$scope awk -f "$root/ffbuild/edit.awk" \
        "$edited/$file" > "$edited/$file.new" ||
        die "cannot edit FFmpeg's $file: this anchor is gone or ambiguous: ${scope:+$scope ... }$2"
    mv "$edited/$file.new" "$edited/$file"
    scope=''
}

within()  { scope=$1; }
before()  { apply before "$1" "$(cat; echo .)"; }
after()   { apply after "$1" "$(cat; echo .)"; }
replace() { apply replace "$1" "$2."; }
host_is() { grep -q "^$1\." "$tree/RELEASE"; }

edit_files() {
    rm -rf "$edited"
    for list in "$root"/ffbuild/edits/*.sh; do
        # shellcheck source=/dev/null
        . "$list"
    done
    (cd "$original" && find . -type f) |
    while read -r file; do
        wanted=$edited/$file
        [ -e "$wanted" ] || wanted=$original/$file
        cmp -s "$wanted" "$tree/$file" || cat "$wanted" > "$tree/$file"
    done
    rm -rf "$edited"
}

link_files
edit_files
