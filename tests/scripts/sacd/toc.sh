#!/bin/sh
# A lost table of contents comes from its spare copies; one past a limit is refused.
. "$MODULE/tests/scripts/sacd/common.sh"

sound two 2 6
sound six 6 2
dsdgen -t noise -c 1 -n 2048 -f raw noise
long=$(printf %02100d 0)
sacdgen good.iso -a 0 -d 0=Album -t 2+1 -x 1=One -x "6=$long" -i FRZ030400001 -t 3 -x 1=Two two.dst six.dst
# The stereo area's TOC: head, sectors, times, two of codes, two of text
toc=544 spare=$(($(last_sector 2 5) + 1))

facts() { describe -area stereo "$1" && describe "$1" 2> /dev/null && packets "$1" 2> /dev/null; }
facts good.iso > good

# spoil SOURCE SECTOR...
spoil() {
    source=$1
    shift
    cp good.iso bad.iso
    for sector do
        dd if="$source" of=bad.iso bs=2048 seek="$sector" count=1 conv=notrunc 2> /dev/null
    done
}

# whole WHAT: nothing is lost from bad.iso
whole() {
    facts bad.iso 2> log | cmp - good
    printf '%s: ' "$1"
    show_log spare
}

spoil /dev/zero 510;     whole 'master'
spoil noise 510 511 520; whole 'two masters'
spoil noise 511;         whole 'text of the disc'
fails spare ffprobe -err_detect explode bad.iso > /dev/null
cp good.iso bad.iso
be 4 999 | poke bad.iso $((510 * 2048 + 64))
whole 'one number in the master'

for n in 0 2 3 4 5 6; do
    spoil /dev/zero $((toc + n)); whole zeros
    spoil noise     $((toc + n)); whole noise
done
spoil noise $toc $((spare + 2)) $((toc + 5))
whole 'some of each copy'

echo '# Sectors that are missing move all that follows'
for sector in 100 510 $toc $((toc + 2)) "$(first_sector 2 -2)"; do
    { head -c $((sector * 2048)) good.iso; tail -c +$((sector * 2048 + 2049)) good.iso; } > bad.iso
    facts bad.iso 2> log | cmp - good
done

echo '# No copy is left'
spoil /dev/zero 510 520 530
fails 'Not an SACD' ffprobe bad.iso
spoil /dev/zero $toc $spare
logs 'is lost' dsd_md5 -i bad.iso > found
same 'the other area' "$(head -n 1 found)" "$(dsd_md5 -i good.iso)"
fails 'is lost' ffprobe -area stereo bad.iso
spoil /dev/zero $((toc + 2)) $((spare + 2))
logs 'is lost' duration -area stereo bad.iso

echo '# Limits'
# refused OFFSET BYTE...: in both copies
refused() {
    offset=$1
    shift
    cp good.iso bad.iso
    be 1 "$@" | poke bad.iso $((toc * 2048 + offset))
    be 1 "$@" | poke bad.iso $((spare * 2048 + offset))
    fails 'table of contents' ffprobe -area stereo bad.iso
}
refused 20 8
refused 21 1
refused 32 7
refused 64 200 0 0
cp good.iso bad.iso
for sector in 510 520 530; do
    be 2 513 | poke bad.iso $((sector * 2048 + 84))
done
fails limit ffprobe -area stereo bad.iso
