#!/bin/sh
# Replace the chart and the tables of performance.md by those of a benchmark run.
# usage: publish.sh RESULT_DIR DOCS_DIR
set -eu
# shellcheck source=ffbuild/common.sh
. "$(dirname "$0")/../../ffbuild/common.sh"

page=$2/performance.md
begin='<!-- make bench-docs writes from here -->'
end='<!-- to here -->'

for marker in "$begin" "$end"; do
    grep -qxF "$marker" "$page" || die "$page lacks the line $marker"
done
{
    sed "/^$begin\$/q" "$page"
    cat "$1/performance.md"
    sed -n "/^$end\$/,\$p" "$page"
} > "$1/page.md"
cp "$1/page.md" "$page"
cp "$1/performance.svg" "$2/"
say "Updated $page and $2/performance.svg"
