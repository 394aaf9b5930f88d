#!/bin/sh
# make install gives a whole copy that does the main job without the checkout.
. "$MODULE/tests/scripts/setup/installed.sh"

for file in BINDIR/ffmpeg BINDIR/ffprobe BINDIR/alsarchive MANDIR/man1/alsarchive.1 \
    INCDIR/libavcodec/avcodec.h INCDIR/libavformat/avformat.h \
    PKGCONFIGDIR/libavcodec.pc PKGCONFIGDIR/libavformat.pc; do
    path=$tree/$(setting "${file%%/*}")/${file#*/}
    [ -s "$path" ] || [ -s "$path$EXECSUF" ] || die "$file is not installed"
    echo "$file"
done
[ -z "$(find "$tree/$stage" -lname '*/*')" ] || die "a link leads out of its folder"

installed ffmpeg -version > version
grep -q "^ffmpeg version .*-als-dst-$(cat "$MODULE/VERSION") " version || die "$(head -n 1 version)"

run tests/tools/siggen -b 24 music in.wav
installed ffmpeg -v error -i in.wav -c:a als out.m4a
installed ffprobe -v error -show_entries stream=codec_name -of default=nw=1 out.m4a
same ALS "$(installed ffmpeg -v error -i out.m4a -c:a pcm_s32le -f md5 -)" "$(audio_md5 pcm_s32le -i in.wav)"

installed alsarchive pack in.wav packed.als > /dev/null
installed alsarchive unpack packed.als back.wav > /dev/null
cmp in.wav back.wav
