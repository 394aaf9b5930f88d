#!/bin/sh
# Damage to the audio costs the frames that it touches, and no others.
. "$MODULE/tests/scripts/sacd/common.sh"

mixed_sound
dsdgen -t noise -c 1 -n 400000 -f raw noise

sectors() { dd if="$1" bs=2048 skip="$2" count="$3" 2> /dev/null; }
put()     { dd of=bad.iso bs=2048 seek="$1" conv=notrunc 2> /dev/null; }

# Each makes bad.iso of good.iso, given a sector and a count.
zeroed()  { cp good.iso bad.iso; sectors /dev/zero 0 "$2" | put "$1"; }
noisy()   { cp good.iso bad.iso; sectors noise $(($1 % 64)) "$2" | put "$1"; }
missing() { { sectors good.iso 0 "$1"; sectors good.iso $(($1 + $2)) 9999; } > bad.iso; }

# touched CHANNELS SECTOR COUNT: the frames in those sectors
touched() { awk -v c="$1" -v a="$2" -v b=$(($2 + $3)) '$1 == c && $2 >= 0 && $4 >= a && $3 < b { print $2 }' map; }

# lost_frames [OPTION...]: those of bad.iso that are not as in good.iso; each must be silence
lost_frames() {
    packets "$@" bad.iso 2> log | paste -d , - good | awk -F , -v silence="$silence" '
        $1 != $3 || ($2 != $4 && $2 != silence) { print "wrong" }
        $2 != $4 { print NR - 1 }'
}

# sweep KIND COUNT FIRST LAST: damage at each sector of those frames in turn
sweep() {
    for sector in $(seq "$(first_sector 2 "$3")" "$(last_sector 2 "$4")"); do
        "$1" "$sector" "$2"
        lost=$(lost_frames)
        touched=$(touched 2 "$sector" "$2")
        [ "$lost" = "$touched" ] || die "$1 sector $sector: lost '$lost', not '$touched'"
        grep -q 'is damaged between' log || die "$1 sector $sector: no error"
    done
    echo "$1, $2 at a time: only their frames"
}

echo '# DST'
sacdgen good.iso -a 0 mixed.dst
packets good.iso > good
silence=adler32:00400040
sweep zeroed 1 4 14
sweep noisy 2 4 6
sweep missing 1 2 14
sweep zeroed 1 19 19

zeroed "$(last_sector 2 2)" 1
logs 'is damaged' ffmpeg -i bad.iso out.dsf | sed 's/[0-9][0-9][0-9] and [0-9]*/A and B/'
awk -v s="$(last_sector 2 2)" '/between sectors/ { sub(/.*sectors /, ""); ok = $1 <= s && s <= $3 + 0 } END { exit !ok }' log
same length "$(duration out.dsf)" "$(duration good.iso)"
raw_dsd -i out.dsf | bytes /dev/stdin $((2 * 2 * FRAME)) $((2 * FRAME)) | hex | sort -u
fails 'is damaged' ffmpeg -err_detect explode -i bad.iso -f null - > /dev/null

echo '# A wrong time code: too high, and too low'
for frame in 18 0; do
    cp good.iso bad.iso
    sector=$(first_sector 2 2)
    parts=$(($(bytes good.iso $((sector * 2048)) 1 | od -An -tu1) >> 5))
    be 1 0 0 $frame | poke bad.iso $((sector * 2048 + 1 + 2 * parts))
    lost_frames | paste -s -d ' ' -
done

echo '# Plain DSD'
sacdgen good.iso -t 6 mixed.dff
packets good.iso > good
head -c $((2 * FRAME)) /dev/zero | tr '\0' '\151' | chunk 'DSD ' | form 'DSD ' 2822400 SLFTSRGT > silence.dff
silence=$(packets silence.dff | cut -d , -f 2)
sweep zeroed 1 2 3
sweep missing 1 1 3

# Three frames take 14 sectors, so the end of a later frame fits where the missing one was.
sacdgen good.iso -t 12 mixed.dff
packets good.iso > good
missing "$(last_sector 2 2)" 14
echo "14 missing: $(lost_frames | paste -s -d ' ' -)"

echo '# Many missing, and one twice, beside another area'
sound five 5 2
sacdgen good.iso -a 0 mixed.dst -t 40 five.dst
packets -area multichannel good.iso > good
silence=adler32:00400040
missing "$(first_sector 5 20)" 40
same 'only their frames' "$(lost_frames -area multichannel)" "$(touched 5 "$(first_sector 5 20)" 40)"
{ sectors good.iso 0 "$(first_sector 2 2)"; sectors good.iso $(($(first_sector 2 2) - 1)) 9999; } > bad.iso
packets -area multichannel bad.iso | cmp - good

echo '# Cut off'
sound six 6 2
sacdgen good.iso -t 3 -t 14 -t 3 mixed.dst six.dst
for end in "$(last_sector 2 15)" $(($(last_sector 2 15) + 1)); do
    sectors good.iso 0 "$end" > bad.iso
    logs 'ends within' ffmpeg -area stereo -i bad.iso out.dsf
    raw_dsd -i mixed.dff | head -c $((2 * $(duration out.dsf))) > expected
    raw_dsd -i out.dsf | cmp - expected
done
# The sector in which frame 15 ends, but for its last byte
head -c $((end * 2048 - 1)) good.iso > bad.iso
same 'part of a sector' "$(duration -area stereo -v quiet bad.iso)" $((16 * FRAME))
logs 'ends before' ffmpeg -i bad.iso out.dsf
ffmpeg -area stereo -track 1 -i bad.iso out.dsf 2>&1
logs 'ends within' ffmpeg -area stereo -track 2 -i bad.iso out.dsf
fails 'no audio' ffmpeg -area stereo -track 3 -i bad.iso out.dsf
fails 'ends within' ffmpeg -err_detect explode -area stereo -i bad.iso -f null -

echo '# Encrypted'
sacdgen good.iso mixed.dst
noisy "$(first_sector 2 -3)" $(($(last_sector 2 19) - $(first_sector 2 -3) + 1))
fails encrypted ffprobe bad.iso
