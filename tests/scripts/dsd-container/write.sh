#!/bin/sh
# Every way between plain DSDIFF, DST and DSF keeps the bits, with no filter named.
. "$MODULE/tests/scripts/dsd-container/common.sh"

codec_of() { ffprobe -select_streams a -show_entries stream=codec_name -of csv=p=0 "$1"; }

for channels in 1 2 6; do
    dsdgen -c $channels -n 9408 in.dff
    expected=$(dsd_md5 -i in.dff)
    remux in.dff a.dst
    remux a.dst b.dsf
    remux b.dsf c.dst
    remux b.dsf d.dff
    remux c.dst e.dff
    remux c.dst -bsf:a dst_to_dsd f.dff
    remux c.dst -dst 0 g.dst
    remux d.dff -bsf:a dsd_to_dst h.dff
    for file in a.dst b.dsf c.dst d.dff e.dff f.dff g.dst h.dff; do
        [ "$(dsd_md5 -i $file)" = "$expected" ] || die "$file differs"
        [ $channels != 6 ] || echo "$file $(codec_of $file)"
    done
    cmp a.dst h.dff
    cmp d.dff f.dff
done

echo '# The bytes of plain DSDIFF, with an odd size'
printf '\1\2\3' | chunk 'DSD ' | form 'DSD ' 5644800 'C   ' > tiny.dff
remux tiny.dff out.dff
hex < out.dff

echo '# The bytes of DSF: bits reversed, blocks filled with zeros'
printf '\1\2\3\4' | chunk 'DSD ' | form 'DSD ' 2822400 SLFTSRGT > tiny.dff
remux tiny.dff out.dsf
od -Ad -tx1 out.dsf
duration out.dsf

echo '# The bytes of DST: frames, checksums and index'
{
    { be 4 2; be 2 75; } | chunk FRTE
    printf abc | chunk DSTF
    printf 1234 | chunk DSTC
    printf defg | chunk DSTF
    printf 5678 | chunk DSTC
} | chunk 'DST ' | form 'DST ' 2822400 SLFTSRGT > tiny.dff
ffmpeg -v fatal -i tiny.dff -c copy -fflags +bitexact out.dff
hex < out.dff

echo '# Checksums'
dsdgen -n 14112 in.dff
remux in.dff crc.dst
remux crc.dst copy.dff
remux in.dff -bsf:a dsd_to_dst=crc=0 none.dff
remux none.dff still-none.dff
for file in crc.dst copy.dff still-none.dff; do
    echo "$file: $(count_of $file DSTF) frames, $(count_of $file DSTC) checksums"
done
printf XXXX | poke crc.dst $(($(offset_of crc.dst DSTC 2) + 12))
logs 'CRC|checksum' ffmpeg -i crc.dst -f null - > /dev/null
logs 'CRC|checksum' remux crc.dst out.dsf > /dev/null
fails 'CRC|checksum' ffmpeg -err_detect explode -i crc.dst -f null - > /dev/null
fails 'CRC|checksum' ffmpeg -err_detect explode -i crc.dst -c copy out.dsf > /dev/null

echo '# A cut from plain DSD begins at the very sample'
dsdgen -n 14112 -f raw - | tail -c +$((2 * 3528 + 1)) > expected.raw
for file in cut.dff cut.dsf; do
    ffmpeg -ss 0.01 -i in.dff -c copy $file
    same $file "$(dsd_md5 -i $file)" "MD5=$(md5sum < expected.raw | cut -c-32)"
done

echo '# Layouts'
for ids in SRGTSLFT 'MLFTMRGTC   ' 'MLFTMRGTLS  RS  ' 'MLFTMRGTC   LFE ' 'MLFTMRGTC   LFE LS  RS  '; do
    dsdgen -c $((${#ids} / 4)) -n 8 -f raw - | chunk 'DSD ' | form 'DSD ' 2822400 "$ids" > layout.dff
    remux layout.dff out.dff
    remux layout.dff out.dsf
    remux out.dsf back.dff
    echo "$ids: $(bytes out.dff 78 ${#ids}), DSF type $(bytes out.dsf 48 1 | hex | tr -d ' '), $(bytes back.dff 78 ${#ids})."
done

printf ABCDEF | chunk 'DSD ' | form 'DSD ' 2822400 'C   MLFTMRGT' > layout.dff
remux layout.dff out.dsf
same 'channels sorted for DSF' "$(ffmpeg -i out.dsf -c copy -bsf:a dst_to_dsd -map 0 -f data -)" BCAEFD

echo '# An album is split into tracks'
remux copy.dff -bsf:a dst_to_dsd -f segment -segment_times 0.02 track%d.dsf
duration track0.dsf
duration track1.dsf

echo '# Pipes'
for coded in 0 1; do
    remux in.dff -dst $coded -f dsdiff - | cat > streamed.dff
    same file "$(dsd_md5 -i streamed.dff 2>&1)" "$(dsd_md5 -i in.dff)"
    same pipe "$(piped streamed.dff dsd_md5 -i - 2>&1)" "$(dsd_md5 -i in.dff)"
    duration streamed.dff
done
stream_dsf() { ffmpeg -v warning -i in.dff -c copy -f dsf - > streamed.dsf; }
logs 'last block' stream_dsf
ffmpeg -i streamed.dsf -c copy -bsf:a dst_to_dsd -map 0 -f data out.raw 2>&1
{ dsdgen -n 14112 -f raw -; head -c 4544 /dev/zero | tr '\0' i; } | cmp - out.raw

echo '# Refusals'
dsdgen -c 8 -n 8 -f raw - | chunk 'DSD ' > sound
form 'DSD ' 2822400 C000C001C002C003C004C005C006C007 < sound > eight.dff
form 'DSD ' 3072000 SLFTSRGT < sound > 48k.dff
remux eight.dff out.dff
remux 48k.dff out.dsf
fails '8 channels' remux eight.dff out.dst
fails '8 channels' remux eight.dff out.dsf
fails 3072000 remux 48k.dff out.dst
fails 'Cannot store' ffmpeg -i in.dff -c:a pcm_s16le out.dff
fails 'Cannot store' remux in.dff -map 0 -map 0 out.dsf
fails autobsf remux in.dff -fflags -autobsf out.dst
