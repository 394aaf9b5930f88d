#!/bin/sh
# Every outside stream gives its manifest's DSD and PCM. The settings take turns.
. "$MODULE/tests/scripts/dst/common.sh"

turns=$settings
tail -n +2 "$SAMPLES/dst/MANIFEST.tsv" | cut -f 1,4,5,7 > list
while read -r file frames dsd pcm; do
    [ "$frames" != 0 ] || continue
    settings=${turns%% *}
    turns="${turns#* } $settings"
    decodes "$SAMPLES/dst/$file" "MD5=$dsd" "MD5=$pcm"
    echo "$file"
done < list
