#!/bin/sh
# Other encoders' streams come out no larger from ours. The checker of the rules
# finds the faults that some of them are known to have.
. "$MODULE/tests/scripts/dst/common.sh"

for name in dst-64fs44-2ch ref-realdsd-2ch-64 ref-2ch-128 ref-6ch-64 ref-uncoded-mixed-2ch-64 \
            ref-silence-2ch-64 cladst-2ch-64 muted-channels-6ch-64; do
    ffmpeg -i "$SAMPLES/dst/$name.dff" -c copy -bsf:a dst_to_dsd,dsd_to_dst -bitexact out.dff
    lawful out.dff
    same $name "$(dsd_md5 1 -i "$SAMPLES/dst/$name.dff")" "$(file_md5 decoded.raw)"
    ffmpeg -i "$SAMPLES/dst/$name.dff" -map 0:a -c copy -f data theirs
    ffmpeg -i out.dff -map 0:a -c copy -f data ours
    [ "$(wc -c < ours)" -le "$(wc -c < theirs)" ] || die "$name grew"
done

for name in ref-1ch-64 cladst-2ch-64 xbit-ybit-ignored-2ch-64 coef-extremes-2ch-64 ptable-len1-2ch-64 \
            tables-method0-2ch-64 flush-long-2ch-64 seg-common-2ch-64; do
    run tests/tools/dstrules "$SAMPLES/dst/$name.dff" decoded.raw > report
    sed -n "s/^broken/$name/p" report
done
