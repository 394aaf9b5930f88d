#!/bin/sh
# Check a package from make deb without installing it: it claims no path that
# Debian's ffmpeg could have, and its programs do the main job.
# usage: check-deb.sh PACKAGE
set -eu
# shellcheck source=ffbuild/common.sh
. "$(dirname "$0")/../ffbuild/common.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
dpkg-deb -x "$1" "$work/root"
dpkg-deb -f "$1" Depends | grep -q libc6 || die "the package has no dependencies"
cd "$work"

if (cd root && find . ! -type d) | grep -vE 'als-dst|/alsarchive(\.1\.gz)?$'; then
    die "these paths are not the package's own"
fi

PATH=$work/root/opt/ffmpeg-als-dst/bin:$PATH
export LD_LIBRARY_PATH="$work/root/opt/ffmpeg-als-dst/lib"
for link in root/usr/bin/*; do
    [ -x "root$(readlink "$link")" ] || die "$link leads nowhere"
done
ffmpeg -v error -f lavfi -i sine=d=1 in.wav
ffmpeg -v error -i in.wav -c:a als out.m4a
ffmpeg -v error -i out.m4a out.wav
alsarchive pack out.wav packed.als
alsarchive unpack packed.als back.wav
cmp in.wav back.wav
echo "$1: good"
