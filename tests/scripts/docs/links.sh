#!/bin/sh
# The README links every page, and every link leads to a file and a heading.
. "$MODULE/tests/scripts/lib.sh"

for page in "$MODULE"/docs/*.md "$MODULE"/docs/*/*.md "$MODULE"/docs/*.1; do
    grep -qF "(${page#"$MODULE"/})" "$MODULE/README.md" || die "the README does not link ${page##*/}"
done
echo 'every page is linked'

for page in "$MODULE"/*.md "$MODULE"/docs/*.md "$MODULE"/docs/*/*.md; do
    grep -oE '\]\([^):]+\)' "$page" | tr -d ']()' > links
    while IFS='#' read -r file heading; do
        target=${page%/*}/${file:-${page##*/}}
        [ -e "$target" ] || die "${page##*/} links $file, which does not exist"
        [ -z "$heading" ] || sed -n 's/^##* //p' "$target" | tr -cd '[:alnum:] \n-' | tr ' ' - | grep -qix -e "$heading" ||
            die "${page##*/} links the heading $heading, which ${target##*/} lacks"
    done < links
done
echo 'every link leads somewhere'
