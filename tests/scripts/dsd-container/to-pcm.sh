#!/bin/sh
# The documented commands for 88.2 kHz and 24 bits keep the pitch and the level of a tone.
. "$MODULE/tests/scripts/dsd-container/common.sh"

dsdgen -t tone -n 94080 plain.dff # 1 kHz at half of full scale
remux plain.dff -metadata title=Tone -dst 1 in.dff

sed -n '/^## To PCM/,/^## [^T]/s/^ffmpeg //p' "$MODULE/docs/formats/dsd-containers.md" > commands
[ "$(grep -c . commands)" = 2 ] || die "the page no longer has the two commands"
while read -r command <&3; do
    eval "ffmpeg $command"
    output=${command##* }
    ffprobe -show_entries stream=codec_name,sample_rate,channels,bits_per_raw_sample,duration_ts \
        -show_entries format_tags=title -of csv=p=0 "$output"

    # A least-squares sine at 1 kHz over 0.2 s: a tone 0.1% off would lose an eighth of its share.
    ffmpeg -i "$output" -af 'atrim=start_sample=2646:end_sample=20286,pan=mono|c0=c0' -f s16le - |
        od -An -v -tu1 -w2 | awk '
        {
            x = ($1 + 256 * $2 - ($2 > 127) * 65536) / 32768
            w = 8 * atan2(1, 1) * 1000 * NR / 88200
            s += x * sin(w); c += x * cos(w); power += x * x
        }
        END {
            level = 2 * sqrt(s * s + c * c) / NR
            printf "%d samples, level %.2f, share of 1 kHz %.3f\n", NR, level, level ^ 2 / 2 / (power / NR)
        }'
done 3< commands

echo "# ALS gets 24-bit integers that FFmpeg's own decoder reads, also where the signal clips"
head -c 2000 /dev/zero > low
{ cat low; tr '\0' '\377' < low; cat low; } | chunk 'DSD ' | form 'DSD ' 2822400 SLFTSRGT > loud.dff
samples() { ffmpeg "$@" -f s32le - | od -An -v -td4 -w4; }
ffmpeg -i loud.dff -ar 88200 -c:a als loud.m4a
samples -c:a als_stock -i loud.m4a > als.txt
samples -i loud.dff -ar 88200 | paste als.txt - | awk '
    $1 % 256 || $1 - $2 > 128 || $2 - $1 > ($1 == 2147483392 ? 255 : 127) { wrong++ }
    $1 > high { high = $1 }
    $1 < low  { low = $1 }
    END { printf "%d samples from %d to %d, %d wrong\n", NR, low / 256, high / 256, wrong }'
for options in '-sample_fmt s32 -bits_per_raw_sample 24' '-bits_per_raw_sample 16' '-sample_fmt flt' \
    '-filter_complex aresample=88200'; do
    # shellcheck disable=SC2086
    ffmpeg -i loud.dff $options -c:a als loud.m4a
    echo "$options: $(ffprobe -show_entries stream=sample_fmt,bits_per_raw_sample -of csv=p=0 loud.m4a)"
done
