#!/bin/sh
# End a build: check that the binary has every component of the module, since
# FFmpeg's configure drops one in silence, and put the programs in BUILD.
# usage: finish.sh BUILD
set -eu
# shellcheck source=ffbuild/common.sh
. "$(dirname "$0")/common.sh"
build=$(cd "$1" && pwd)
tree=$build/tree
suffix=$(setting "$tree" PROGSSUF)$(setting "$tree" EXESUF)
start_runner "$tree"
libraries=$(printf '%s:' "$tree"/lib*/)

ffmpeg() {
    LD_LIBRARY_PATH=$libraries${LD_LIBRARY_PATH:-} DYLD_LIBRARY_PATH=$libraries \
        WINEPATH=$(echo "$libraries" | tr : ';') $runner "$tree/ffmpeg$suffix" -v quiet "$@"
}

# expect KIND NAME...
expect() {
    kind=$1
    shift
    if [ "$ask_binary" ]; then
        names=$(ffmpeg "-${kind}s" | tr -d '\r' | awk '{ print (NF == 1 ? $1 : $2) }')
    else
        names=$(tr '[:upper:]' '[:lower:]' < "$tree/config_components.h" |
            sed -n "s/^#define config_\(.*\)_$kind 1/\1/p")
    fi
    for name do
        echo "$names" | grep -qx "$name" || die "this build lacks the $kind $name; see $build/configure.log"
    done
}

# A build of the libraries alone, or for another machine, has no binary to ask.
ask_binary=yes
if [ ! -e "$tree/ffmpeg$suffix" ] || { [ -z "$runner" ] && is_cross "$tree"; }; then
    ask_binary=''
fi
expect decoder als dst als_stock dst_stock
expect encoder als
expect demuxer als dsdiff sacd
expect muxer   als dsdiff dsf
expect bsf     dst_to_dsd dsd_to_dst

[ "$(uname -s)" = Darwin ] && search=DYLD_LIBRARY_PATH || search=LD_LIBRARY_PATH
for program in ffmpeg ffprobe alsarchive; do
    program=$program$suffix
    [ -e "$tree/$program" ] || continue
    if [ "$(setting "$tree" CONFIG_SHARED)" ] && [ -z "$(setting "$tree" EXESUF)" ]; then
        # shellcheck disable=SC2016 # the wrapper expands them
        printf '#!/bin/sh\n%s="%s${%s:+:$%s}" exec "%s" "$@"\n' \
            "$search" "${libraries%:}" "$search" "$search" "$tree/$program" > "$build/$program.new"
        chmod +x "$build/$program.new"
    else
        ln -sf "tree/$program" "$build/$program.new"
    fi
    mv -f "$build/$program.new" "$build/$program"
done
