#!/bin/sh
# Graft the module onto a private FFmpeg tree: link our files in and apply the
# edits listed in edits/. It may run any number of times, and touches only what
# has changed.
# usage: graft.sh TREE
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
tree=$(cd "$1" && pwd)
edited=$tree/.edited
# shellcheck source=ffbuild/common.sh
. "$root/ffbuild/common.sh"
# shellcheck source=ffbuild/edit.sh
. "$root/ffbuild/edit.sh"

link_files() {
    (cd "$root" && find fftools libavcodec libavformat tools tests/api tests/checkasm tests/tools \
        tests/fuzz docs/examples docs/*.1 -type f 2>/dev/null) |
    while read -r file; do
        # shellcheck disable=SC3013 # every shell in use has -ef
        [ "$tree/$file" -ef "$root/$file" ] && continue
        [ -L "$tree/$file" ] || [ ! -e "$tree/$file" ] ||
            die "$file would replace a file of FFmpeg's"
        mkdir -p "$tree/${file%/*}"
        ln -sf "$root/$file" "$tree/$file"
    done
    # Links to files that have since been renamed or removed.
    find -L "$tree/fftools" "$tree/libavcodec" "$tree/libavformat" "$tree/tools" "$tree/tests" \
        -name data -prune -o -type l -exec rm {} +
}

edit_files() {
    rm -rf "$edited"
    for name in $(edit_lists); do
        run_edits "$name"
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
