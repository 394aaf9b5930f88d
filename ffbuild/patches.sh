#!/bin/sh
# Write the patches of series.sh for the FFmpeg version in TREE, as git am takes them.
# usage: patches.sh TREE OUTPUT_DIR
set -eu
export LC_ALL=C

root=$(cd "$(dirname "$0")/.." && pwd)
tree=$(cd "$1" && pwd)
mkdir -p "$2"
output=$(cd "$2" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
edited=$work/b # the tree after a patch; $work/a is the tree before it
# shellcheck source=ffbuild/common.sh
. "$root/ffbuild/common.sh"
# shellcheck source=ffbuild/edit.sh
. "$root/ffbuild/edit.sh"

# Copy our files to where they stand in FFmpeg. The tests of the module's own build stay behind.
gather() {
    mkdir -p "$work/ours/tests/ref/als-dst" "$work/ours/tests/fate/als-dst"
    cd "$root"
    tar -cf - fftools libavcodec libavformat tools/alsarchive docs/alsarchive.1 tests/api tests/checkasm \
        tests/tools tests/scripts | (cd "$work/ours" && tar -xf -)
    cp -R fate-suite-refs/* "$work/ours/tests/ref/als-dst"
    cp tests/fate/*.mak "$work/ours/tests/fate/als-dst"
    cp tests/series.mak "$work/ours/tests/fate/als-dst.mak"
    cd "$work/ours"
    find . -type f | sed 's,^\./,,' | sort |
        grep -vE '^tests/(scripts|ref/als-dst|fate/als-dst)/(setup|docs|bench|fuzz|streams|checkasm)[/.]|/(kernels|stopwatch)\.c$' > "$work/left"
}

# A file comes without what refers to later ones: rules for their objects, and calls of their kernels.
put_file() {
    mkdir -p "$(dirname "$edited/$1")"
    cp -p "$1" "$edited/$1"
    awk -v file="$1" -v left="$work/left" -f "$root/ffbuild/later.awk" "$1" > "$work/now"
    if ! cmp -s "$work/now" "$1"; then
        cat "$work/now" > "$edited/$1"
        echo "$1" >> "$work/partial"
    fi
}

differences() {
    (cd "$edited" && find . -type f) | sed 's,^\./,,' | sort | while read -r file; do
        old=$work/a/$file label=a/$file
        [ -e "$old" ] || old=$original/$file
        [ -e "$old" ] || old=/dev/null label=/dev/null
        [ "$label" = /dev/null ] || ! cmp -s "$old" "$edited/$file" || continue
        echo "diff --git a/$file b/$file"
        if [ "$label" = /dev/null ]; then
            [ -x "$edited/$file" ] && echo 'new file mode 100755' || echo 'new file mode 100644'
            [ -s "$edited/$file" ] || echo 'index 0000000..e69de29'
        fi
        diff -u -L "$label" -L "b/$file" "$old" "$edited/$file" || [ $? = 1 ]
    done
}

entry() {
    message=$(cat)
    rm -rf "$work/a"
    cp -Rp "$edited" "$work/a"
    grep -E "${3:-^$}" "$work/left" | grep -vE "${4:-^$}" > "$work/added" || :
    comm -23 "$work/left" "$work/added" > "$work/rest"
    mv "$work/rest" "$work/left"
    cat "$work/partial" >> "$work/added"
    : > "$work/partial"
    while read -r added; do
        put_file "$added"
    done < "$work/added"
    run_edits "$1"

    differences > "$work/diff"
    [ -s "$work/diff" ] || return 0
    count=$((count + 1))
    name=$(printf %04d "$count")-$1.patch
    echo "$name" >> "$output/series"
    cat - "$work/diff" > "$output/$name" <<END
From 0000000000000000000000000000000000000000 Mon Sep 17 00:00:00 2001
From: ${GIT_AUTHOR_NAME:-Local build} <${GIT_AUTHOR_EMAIL:-root@localhost}>
Subject: [PATCH] $2

$message
---
From ffmpeg-als-dst $(cat "$root/VERSION"), for FFmpeg $(cat "$tree/RELEASE").

END
}

rm -f "$output"/[0-9][0-9][0-9][0-9]-*.patch "$output/series"
mkdir "$edited"
: > "$work/partial"
count=0
gather
# shellcheck source=ffbuild/series.sh
. "$root/ffbuild/series.sh"

for name in $(edit_lists); do
    grep -q "^entry $name " "$root/ffbuild/series.sh" || die "ffbuild/series.sh has no entry for edits/$name.sh"
done
[ ! -s "$work/left" ] || die "no entry of ffbuild/series.sh has $(head -n 1 "$work/left")"
say "Wrote $count patches to $output; apply them with git am, or in order with patch -p1"
