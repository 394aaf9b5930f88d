#!/bin/sh
# The programs in the zip file for Windows do the main job with nothing else at hand.
. "$MODULE/tests/scripts/lib.sh"

mkdir packing
ln -s "$tree" packing/tree
(cd "$MODULE" && ffbuild/zip.sh "$scratch/packing")
unzip -q packing/*.zip
cd ffmpeg-als-dst-*
printf "%s\n" ./*.exe LICENSE README.md

unset WINEPATH
$TARGET_EXEC ./ffmpeg.exe -nostdin -v error -f lavfi -i sine=d=1 in.wav
$TARGET_EXEC ./alsarchive.exe pack in.wav packed.m4a
$TARGET_EXEC ./ffprobe.exe -v error -o pipe:1 -show_entries stream=codec_name -of default=nw=1 packed.m4a
$TARGET_EXEC ./alsarchive.exe unpack packed.m4a back.wav
cmp in.wav back.wav
