#!/bin/sh
# Tags and chapters, in each character set.
. "$MODULE/tests/scripts/sacd/common.sh"

dsdgen -t silence -n $FRAME quiet.dff
remux quiet.dff quiet.dst
text() { printf %b "$1" | od -An -v -tx1 | tr -d '\n' | sed 's/ /\\x/g'; }

echo '# ISO 8859-1'
sacdgen disc.iso -d 0=Box -d "1=$(text 'Li\0350ge')" -d 2=Label -d '3=(c) 2004' -d "8=$(text '\0311t\0351')" -d 9=Trio \
    -t 3+2 -x "1=$(text 'Pr\0351lude')" -x 2=Singer -x 3=Writer -x 4=Composer -x 5=Arranger -x 6=Message \
    -x 7=More -x 129=Phonetic -i FRZ030400001 -t 4+1 quiet.dst
describe disc.iso | grep -v '^stream'

echo '# No text'
sacdgen disc.iso quiet.dst
tags disc.iso

# Kanji of both levels, a second byte that is a backslash, kana of both widths, a numeral
echo '# Shift-JIS'
sacdgen disc.iso -c 3 -d "0=$(text '\0223\0372\0226{\0202\0314\0222\0262\0202\0327')" \
    -t 1 -x "1=$(text '\0225\\\0214\0273 \0203\\\0203i\0203^ \0266\0305 \0207U \0352\0244\0201\0200 A~')" quiet.dst
tags -track 1 disc.iso 2>&1 | grep -E '^(album|title)='
sacdgen disc.iso -c 3 -d "0=$(text 'a\0374\0374b\0200c\0223')" quiet.dst
logs 'cannot be converted' tags -v warning disc.iso > found
grep ^album= found

echo '# 255 tracks, whose text takes several sectors'
set --
for n in $(seq 255); do
    set -- "$@" -t 1+1 -x "1=The title of track number $n" -i "FRZ0304$((10000 + n))"
done
sacdgen disc.iso "$@" quiet.dst
ffprobe -show_entries chapter=start:chapter_tags=title,isrc -of csv=p=0 disc.iso > chapters
same chapters "$(cat chapters)" \
    "$(seq 255 | awk '{ print 2 * $1 - 2 ",The title of track number " $1 ",FRZ0304" 10000 + $1 }')"
tags -track 255 disc.iso | grep -E '^(isrc|title|track)='
