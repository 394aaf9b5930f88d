#!/bin/sh
# DSD of any length comes back from DST with nothing added, and files join without a gap.
. "$MODULE/tests/scripts/dsd-container/common.sh"

# holds FILE RAW: as DSD, as PCM and by its stated duration, the stereo file is that raw DSD
holds() {
    [ "$(dsd_md5 -i "$1" 2>&1)" = "$(raw_md5 < "$2")" ] || die "$1 is not $2"
    ffmpeg -i "$1" -f f32le pcm.raw 2>&1
    [ "$(size_of pcm.raw)" = $((4 * $(size_of "$2"))) ] || die "$1 has PCM of another length"
    [ "$(duration "$1")" = $(($(size_of "$2") / 2)) ] || die "$1 states another length"
}

stereo() { chunk 'DSD ' < "$1" | form 'DSD ' 2822400 SLFTSRGT; }

for samples in 1 4703 4704 4705; do
    dsdgen -n $samples -f raw in.raw
    stereo in.raw > in.dff
    remux in.dff a.dst
    remux a.dst b.mp4
    remux b.mp4 -movflags frag_every_frame+empty_moov c.mp4
    remux c.mp4 d.dst
    remux d.dst -f dsdiff - | cat > streamed.dst
    for file in a.dst b.mp4 c.mp4 d.dst streamed.dst; do
        holds $file in.raw
    done
    for file in a.dst streamed.dst; do
        [ "$(piped $file dsd_md5 -i - 2>&1)" = "$(raw_md5 < in.raw)" ] || die "$file from a pipe"
    done
    ffmpeg -f iff -c:a dst_stock -i a.dst -f f32le pcm.raw 2>&1
    echo "$samples samples: $(count_of a.dst MANF) MANF; FFmpeg's own reader gives $(($(size_of pcm.raw) / 8))"
done
bytes a.dst "$(offset_of a.dst MANF)" 24 | hex
same 'a seek into the last frame' "$(dsd_md5 -ss 0.013333 -i a.dst)" "$(tail -c 2 in.raw | raw_md5)"
same 'without tags' "$(dsd_md5 -read_tags 0 -i a.dst)" "$(raw_md5 < in.raw)"

echo '# A stated length that does not fit the frames'
be 8 800 | poke a.dst $(($(offset_of a.dst MANF) + 16))
logs 'does not fit' ffprobe -v warning a.dst
duration a.dst

echo '# Silence at the end is not taken for filling'
for samples in 4704 5000; do
    head -c $((2 * samples)) /dev/zero | tr '\0' i > in.raw
    stereo in.raw > in.dff
    remux in.dff a.dst
    holds a.dst in.raw
done

echo "# Data past a DSF's sample count"
dsdgen -n 20000 -f raw whole.raw
stereo whole.raw > whole.dff
remux whole.dff surplus.dsf
printf '\100\234\0' | poke surplus.dsf 64 # 8 x 5000
head -c 10000 whole.raw > in.raw
holds surplus.dsf in.raw
logs 'past the stated' ffprobe -v warning surplus.dsf

echo '# The concat demuxer'
join() { printf 'file %s\n' "$@" > list; }
head -c 10002 whole.raw > 1.raw
bytes whole.raw 10002 2 > 2.raw
tail -c +10005 whole.raw > 3.raw
for from in dsf dff dst; do
    for part in 1 2 3; do
        stereo $part.raw > in.dff
        remux in.dff $part.$from
    done
    join 1.$from 2.$from 3.$from
    for to in dsf dff dst; do
        ffmpeg -f concat -i list joined.$to
        holds joined.$to whole.raw
    done
    ffmpeg -f concat -i list -f f32le pcm.raw
    echo "$from: $(($(size_of pcm.raw) / 8)) samples of PCM"
done
fails 'leave a gap' ffmpeg -f concat -i list -c copy joined.mp4
ffmpeg -f concat -i list -c copy -bsf:a dst_to_dsd,dsd_to_dst joined.mp4
holds joined.mp4 whole.raw
for second in 3.dff 3.dst; do
    join 1.dsf $second
    fails 'Cannot join' ffmpeg -f concat -i list joined.dsf
done

echo '# A file that is cut short does not end the list'
head -c $(($(size_of 1.dff) - 2)) 1.dff > short.dff
join short.dff 3.dff
logs short ffmpeg -f concat -i list joined.dsf
duration joined.dsf
