#!/bin/sh
# A seek finds every frame, with an access list or without.
. "$MODULE/tests/scripts/sacd/common.sh"

mixed_sound

# check NAME FILE OPTION...: go to the middle of each of 100 frames, in a jumbled order
check() {
    name=$1 file=$2
    shift 2
    packets "$@" "$file" > all
    intervals=$(seq 100 | awk '{ printf "%s%.6f%%+#1", (NR > 1 ? "," : ""), ($1 * 37 % 100 + 0.5) / 75 }')
    same "$name" "$(packets "$@" -read_intervals "$intervals" "$file")" \
        "$(awk '{ line[NR - 1] = $0 } END { for (n = 1; n <= 100; n++) print line[n * 37 % 100] }' all)"
}

sacdgen listed.iso -t 50 -t 100 mixed.dst
check 'DST with an access list' listed.iso
check 'within a track' listed.iso -track 2
sacdgen bare.iso -a 0 -s 2054 -t 100 mixed.dst
check 'DST without' bare.iso

sacdgen damaged.iso -t 100 mixed.dst
head -c $((70 * 2048)) /dev/zero | dd of=damaged.iso bs=2048 seek="$(first_sector 2 40)" conv=notrunc 2> /dev/null
check 'around damage' damaged.iso -v quiet

echo '# ffmpeg -ss, to the byte'
sacdgen plain.iso -t 100 mixed.dff
raw_dsd -i plain.iso > whole
for time in 0.04:14112 0.777:274126 1.3333:470388; do
    tail -c +$((2 * ${time#*:} + 1)) whole > expected
    for file in plain.iso bare.iso; do
        ffmpeg -ss ${time%:*} -i $file out.dsf
        raw_dsd -i out.dsf | cmp - expected
    done
    echo "${time%:*} s: $(duration out.dsf) bytes remain"
done

echo '# In the longer of two areas, past the end of the other'
sound six 6 2
sacdgen both.iso -t 100 mixed.dst -t 10 six.dst
ffmpeg -ss 1 -i both.iso -map 0:a:1 out.dsf
tail -c $((25 * 2 * FRAME)) whole > expected
raw_dsd -i out.dsf | cmp - expected
duration out.dsf
