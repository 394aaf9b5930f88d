#!/bin/sh
# Write the module as a series of patches for the FFmpeg version in TREE: first
# the new files, then one patch for each list of edits to FFmpeg's own files.
# usage: patches.sh TREE OUTPUT_DIR
set -eu
export LC_ALL=C

root=$(cd "$(dirname "$0")/.." && pwd)
tree=$(cd "$1" && pwd)
mkdir -p "$2"
output=$(cd "$2" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
edited=$work/b
# shellcheck source=ffbuild/common.sh
. "$root/ffbuild/common.sh"
# shellcheck source=ffbuild/edit.sh
. "$root/ffbuild/edit.sh"

# begin NAME SUBJECT: start the next patch of the series
begin() {
    count=$((count + 1))
    patch=$output/$(printf %04d "$count")-$1.patch
    echo "${patch##*/}" >> "$output/series"
    printf 'Subject: %s\n\nFrom ffmpeg-als-dst %s, for FFmpeg %s.\n---\n' \
        "$2" "$(cat "$root/VERSION")" "$(cat "$tree/RELEASE")" > "$patch"
}

# difference OLD_LABEL OLD FILE NEW
difference() {
    diff -u -L "$1" -L "b/$3" "$2" "$4" >> "$patch" || [ $? = 1 ]
}

# new_files NAME SUBJECT PATH...: the files there that no earlier patch has
new_files() {
    begin "$1" "$2"
    shift 2
    find "$@" -type f | sort | while read -r file; do
        ! grep -qxF "$file" "$work/done" || continue
        echo "$file" >> "$work/done"
        difference /dev/null /dev/null "$file" "$file"
    done
}

edits() {
    begin "$1" "$(sed -n '/^# shellcheck/d; /^#/!q; s/^# *//p' "$root/ffbuild/edits/$1.sh" |
                  tr '\n' ' ' | sed 's/[.:] .*//')"
    rm -rf "$work/a"
    cp -R "$edited" "$work/a"
    run_edits "$1"
    (cd "$edited" && find . -type f) | sed 's,^\./,,' | sort | while read -r file; do
        old=$work/a/$file
        [ -e "$old" ] || old=$original/$file
        difference "a/$file" "$old" "$file" "$edited/$file"
    done
}

cd "$root"
rm -f "$output"/[0-9][0-9][0-9][0-9]-*.patch "$output/series"
mkdir "$edited"
: > "$work/done"
count=0

new_files als        'Add the ALS decoder, encoder and parser' libavcodec/als* libavcodec/x86/als
new_files dst        'Add the DST decoder and bitstream filters' libavcodec
new_files formats    'Add the ALS, DSDIFF and DSF formats' libavformat
new_files checkasm   'Add checkasm tests for the ALS and DST kernels' tests/checkasm
new_files ffmpeg     'Add the hooks of the ffmpeg command' fftools
new_files alsarchive 'Add alsarchive' tools/alsarchive docs/alsarchive.1
for name in $(edit_lists); do
    edits "$name"
done
say "Wrote $count patches to $output; apply them in the order of the file series, with patch -p1"
