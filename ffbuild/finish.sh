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
runner=$(setting "$tree" TARGET_EXEC)
libraries=$(printf '%s:' "$tree"/lib*/)

ffmpeg() {
    LD_LIBRARY_PATH=$libraries${LD_LIBRARY_PATH:-} $runner "$tree/ffmpeg$suffix" -v quiet "$@"
}

# expect KIND NAME...
expect() {
    kind=$1
    shift
    if [ "$ask_binary" ]; then
        names=$(ffmpeg "-${kind}s" | awk '{ print (NF == 1 ? $1 : $2) }')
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

for program in ffmpeg ffprobe alsarchive; do
    program=$program$suffix
    [ -e "$tree/$program" ] || continue
    if [ "$(setting "$tree" CONFIG_SHARED)" ]; then
        # shellcheck disable=SC2016 # the wrapper expands them
        printf '#!/bin/sh\nLD_LIBRARY_PATH="%s${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}" exec "%s" "$@"\n' \
            "${libraries%:}" "$tree/$program" > "$build/$program.new"
        chmod +x "$build/$program.new"
    else
        ln -sf "tree/$program" "$build/$program.new"
    fi
    mv -f "$build/$program.new" "$build/$program"
done
