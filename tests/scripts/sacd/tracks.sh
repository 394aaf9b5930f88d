#!/bin/sh
# -track, in images and in DSDIFF albums: the tracks have their own tags, and joined they are the album.
. "$MODULE/tests/scripts/sacd/common.sh"

sound two 2 9
sound six 6 4

# split ALBUM COUNT SOURCE OPTION...: by way of DSF, of DST and of PCM
split() {
    album=$1 count=$2 source=$3
    shift 3
    raw_dsd -i "$source" > expected
    : > dsf
    : > dst
    for n in $(seq "$count"); do
        ffmpeg "$@" -track "$n" -i "$album" -bitexact "$n.dsf" -bitexact "$n.dst" -f f32le pcm
        raw_dsd -i "$n.dsf" >> dsf
        raw_dsd -i "$n.dst" >> dst
        length=$(duration -select_streams a:0 "$@" -track "$n" "$album")
        [ "$(size_of pcm)" = $((4 * $(raw_dsd -i "$n.dsf" | wc -c))) ] || die "the PCM of track $n has another length"
        [ "$length" = "$(duration "$n.dsf")" ] || die "track $n claims another length"
        echo "track $n: $length"
    done
    cmp dsf expected
    cmp dst expected
}

echo '# An image'
sacdgen disc.iso -d 0=Album -d 1=Band -t 2+1 -x 1=One -x 2=Singer -x 4=Writer -i FRZ030400001 -t 3 -t 1+2 -x 1=Bonus \
    two.dst -t 1+2 -x '1=One (5.1)' -t 1 six.dst
split disc.iso 3 two.dff -area stereo
tags 1.dsf
echo "untitled: $(tags 2.dsf | grep -E '^(title|artist|track)=' | paste -s -d ' ' -)"
split disc.iso 2 six.dff
tags 1.dsf | grep -E '^(title|composer|track)='
echo "each area's own: $(duration -track 2 disc.iso)"
same 'a track that only one area has' "$(dsd_md5 -track 3 -i disc.iso)" "$(dsd_md5 -i 3.dsf)"
fails 'no track' ffprobe -track 4 disc.iso
sacdgen plain.iso -t 2+1 -t 3 -t 1+2 two.dff
split plain.iso 3 two.dff

# The tracks start inside frames, and the last inside a byte. The first has something before it.
{
    marker 0 0 800 0 One
    marker 1 0 30000 0 ''
    marker 0 0 80000 0 Two
    marker 0 0 88003 0 Three
    counted Album | chunk DITI
    counted Band | chunk DIAR
} | chunk DIIN > marks
for coding in dff dst; do
    echo "# DSDIFF: $coding"
    cat two.$coding marks > album.dff
    be 8 $(($(size_of album.dff) - 12)) | poke album.dff 4
    split album.dff 3 two.dff
    tags 2.dsf
    ffmpeg -track 3 -ss 0.02 -i album.dff out.dsf
    tail -c +$((2 * (11000 + 7056) + 1)) expected > rest
    raw_dsd -i out.dsf | cmp - rest
    remux album.dff -f dsdiff - > streamed.dff
    same 'from a pipe' "$(piped streamed.dff dsd_md5 -track 2 -i -)" "$(dsd_md5 -i 2.dsf)"
    fails 'no track' ffprobe -track 4 album.dff
done
fails 'no track' ffprobe -track 1 two.dff
