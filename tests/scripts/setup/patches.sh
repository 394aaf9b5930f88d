#!/bin/sh
# git am takes the patch series on a clean tree, and it gives the tree that we build.
. "$MODULE/tests/scripts/lib.sh"

source=$(cat "$tree/../source")
mkdir clean
if [ -d "$source" ]; then
    (cd "$source" && cp -RL configure Makefile fftools lib* doc tests tools "$scratch/clean")
    chmod -R u+w clean
else
    tar -xf "$source" -C clean --strip-components=1
fi

"$MODULE/ffbuild/patches.sh" "$tree" patches
git() { command git -C clean -c user.name=test -c user.email=test@localhost "$@"; }
git init -q
(cd "$tree/.original" && find . -type f) | git add --pathspec-from-file=-
git commit -q -m clean
git am -q --whitespace=nowarn "$scratch"/patches/*.patch
for patch in patches/*.patch; do
    [ "$(wc -l < "$patch")" -le 7000 ] || die "$patch has more than 7000 lines"
done

{
    (cd "$tree/.original" && find . -type f)
    (cd "$MODULE" && find fftools libavcodec libavformat tests/checkasm tools/alsarchive* docs/*.1 -type f)
} > files
while read -r file; do
    cmp "clean/$file" "$tree/$file"
done < files
[ -x clean/configure ] || die "configure is no longer executable"
echo "the series gives the grafted tree"
