#!/bin/sh
# The patch series applies to a clean tree, and gives the tree that we build.
. "$MODULE/tests/scripts/lib.sh"

source=$(cat "$tree/../source")
mkdir clean
if [ -d "$source" ]; then
    (cd "$source" && cp -RL configure Makefile fftools lib* tests tools "$scratch/clean")
    chmod -R u+w clean
else
    tar -xf "$source" -C clean --strip-components=1
fi

"$MODULE/ffbuild/patches.sh" "$tree" patches
while read -r name; do
    patch -s -p1 --fuzz=0 -d clean < "patches/$name"
done < patches/series

{
    (cd "$tree/.original" && find . -type f)
    (cd "$MODULE" && find fftools libavcodec libavformat tests/checkasm tools/alsarchive* docs/*.1 -type f)
} > files
while read -r file; do
    cmp "clean/$file" "$tree/$file"
done < files
[ -x clean/configure ] || die "configure is no longer executable"
head -n 6 patches/series
