#!/bin/sh
# Covers keep their bytes, unless the user asks for a change or is warned.
. "$MODULE/tests/scripts/lib.sh"

sums()  { ffprobe -select_streams v -show_data_hash md5 -show_entries packet=data_hash -of csv=p=0 "$1"; }
kept()  { same "$1: pictures" "$(sums song.flac)" "$(sums "$1")"; }
kinds() { ffprobe -select_streams v -show_entries stream=codec_name,width -of csv=p=0 "$1" | paste -s -d ' ' -; }
quiet() { ffmpeg -v warning "$@" 2> log && ! grep -i 'picture' log; }

run tests/tools/siggen -r 8000 -n 16000 music in.wav
ffmpeg -f lavfi -i testsrc=s=32x32 -frames:v 1 front.jpg
ffmpeg -f lavfi -i testsrc=s=48x48 -frames:v 1 back.png
ffmpeg -i in.wav -i front.jpg -i back.png -map 0 -map 1 -map 2 -c:v copy -disposition:v attached_pic \
    -metadata:s:1 comment='Cover (front)' -metadata:s:2 comment='Cover (back)' -metadata:s:2 title='The back' song.flac

echo "# kept"
for file in song.m4a song.mp4 song.mov; do
    quiet -i song.flac -c:a als $file
    kept $file
    quiet -i $file back.flac
    kept back.flac
    ffprobe -select_streams v -show_entries stream_tags=comment,title -of compact=p=0 back.flac
done
for options in '-map 0 -c:a als' '-c als' '-c:a als -q 3' '-ss 1 -t 0.5 -c:a als' '-c:a als -shortest'; do
    # shellcheck disable=SC2086 # several words
    quiet -i song.flac $options out.m4a
    echo "$options: $(ffprobe -select_streams a -show_entries stream=duration_ts -of csv=p=0 out.m4a) samples"
    kept out.m4a
done
quiet -ss 1 -i song.m4a cut.flac
kept cut.flac
quiet -i in.wav -i front.jpg -i back.png -map 0 -map 1 -map 2 -disposition:v attached_pic -c:a als added.m4a
kept added.m4a

run tests/tools/dsdgen plain.dff
quiet -i plain.dff -i song.flac -map 0 -map 1:v -c:a copy rip.dsf
quiet -i rip.dsf -c:a copy rip.dst
quiet -i rip.dst -c copy rip.m4a
quiet -i rip.m4a -ar 44100 rip.flac
for file in rip.dsf rip.dst rip.m4a rip.flac; do
    kept $file
done

echo "# changed on request"
for options in '-vf scale=16:16' '-s 16x16 -q:v 3' '-c:v png' '-filter:v:1 scale=16:16' '-vn'; do
    # shellcheck disable=SC2086 # several words
    quiet -i song.flac -c:a als $options out.m4a
    echo "$options: $(kinds out.m4a)"
done
ffmpeg -i song.m4a -update 1 picture.png
kinds picture.png

echo "# left out"
logs 'cannot hold' ffmpeg -v warning -i song.m4a out.wav
logs 'cannot hold' ffmpeg -v warning -i song.m4a -map 0 out.wav
logs 'cannot hold' ffmpeg -v warning -i song.m4a out.aiff
# The same file, with a picture that claims to be a TIFF
LC_ALL=C sed 's,image/jpeg,image/tiff,' song.flac > tiff.flac
logs 'cannot hold' ffmpeg -v warning -i tiff.flac -c:a als out.m4a
kinds out.m4a
logs 'cannot hold' ffmpeg -v warning -i song.flac -c:a als -movflags empty_moov out.m4a
ffprobe -show_entries stream=codec_name -of default=nw=1 out.m4a
logs 'cannot hold' ffmpeg -v warning -i song.flac -c:a als -f segment part%d.m4a
logs 'cannot hold' ffmpeg -v warning -i song.flac -c:a als -movflags use_metadata_tags out.m4a

echo "# a run without ALS or DSD is as it was"
ffmpeg -i song.flac stock.flac
kinds stock.flac
