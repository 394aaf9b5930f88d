#!/bin/sh
# Pack the programs of a finished build for Windows, with the libraries that
# they load and that Windows lacks.
# usage: zip.sh BUILD, from the top of the repository
set -eu
# shellcheck source=ffbuild/common.sh
. ffbuild/common.sh

build=$(cd "$1" && pwd)
tree=$build/tree
cc=$(setting "$tree" CC)
name=ffmpeg-als-dst-$(cat VERSION)-ffmpeg$(cat "$tree/RELEASE")-windows-$($cc -dumpmachine | sed 's/-.*//')
stage=$build/zip/$name
[ "$(setting "$tree" EXESUF)" = .exe ] || die "make zip needs a build for Windows; see docs/install.md"
need zip zip

# add FILE: copy a program or library, then those it loads that FFmpeg or the compiler provides
add() {
    [ ! -e "$stage/${1##*/}" ] || return 0
    cp "$1" "$stage"
    headers=$($($cc -print-prog-name=objdump) -p "$1")
    echo "$headers" | awk '/DLL Name:/ { print $3 }' | while read -r library; do
        for path in "$tree"/lib*/"$library" "$($cc -print-file-name="$library")"; do
            [ ! -f "$path" ] || add "$path"
        done
    done
}

rm -rf "$build/zip" "$build/$name.zip"
mkdir -p "$stage"
for program in ffmpeg ffprobe alsarchive; do
    add "$tree/$program$(setting "$tree" PROGSSUF).exe"
done
cp -R README.md LICENSE docs "$stage"
cp "$tree/LICENSE.md" "$stage/LICENSE-FFmpeg.md"
(cd "$build/zip" && zip -qrX "../$name.zip" "$name")
rm -rf "$build/zip"
say "Wrote $1/$name.zip"
