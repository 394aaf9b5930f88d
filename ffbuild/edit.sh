# shellcheck shell=sh
# The language of edits/*.sh, the lists of edits to FFmpeg's own files.
#
# An anchor is a fixed string that must be on exactly one line of the file or,
# after "within TEXT", is the first match from the one line that holds TEXT.
#   edit FILE          choose the file
#   within TEXT        narrow the search for the next anchor
#   before ANCHOR      insert standard input before the anchor's line
#   after ANCHOR       insert standard input after the anchor's line
#   replace ANCHOR NEW replace the anchor itself
# What varies with FFmpeg's version is in the $host_ variables of differences.sh.
#
# The caller sets $root and $tree, and $edited to the folder for the results.
: "${root:?}" "${tree:?}" "${edited:?}"
original=$tree/.original # FFmpeg's version of each file that we edit
# shellcheck source=ffbuild/differences.sh
. "$root/ffbuild/differences.sh"

edit() {
    file=$1 scope=''
    [ ! -e "$edited/$file" ] || return 0
    mkdir -p "$(dirname "$original/$file")" "$(dirname "$edited/$file")"
    [ -e "$original/$file" ] || cp -p "$tree/$file" "$original/$file"
    cp "$original/$file" "$edited/$file"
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

# The lists' names, in the order of series.sh.
edit_lists() {
    {
        sed -n 's/^entry \([^ ]*\) .*/\1/p' "$root/ffbuild/series.sh"
        (cd "$root/ffbuild/edits" && printf '%s\n' *.sh | sed 's/\.sh$//')
    } | awk '!seen[$0]++'
}

# run_edits NAME
run_edits() {
    [ -e "$root/ffbuild/edits/$1.sh" ] || return 0
    # shellcheck source=/dev/null
    . "$root/ffbuild/edits/$1.sh"
}
