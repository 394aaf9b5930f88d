#!/bin/sh
# -ss, -t and -to cut a copy at the byte, so that the parts join to the whole.
. "$MODULE/tests/scripts/dsd-container/common.sh"

dsdgen -n 20000 -f raw whole.raw
chunk 'DSD ' < whole.raw | form 'DSD ' 2822400 SLFTSRGT > in.dff
remux in.dff in.dsf
remux in.dff in.dst
remux in.dst in.mp4

# part FIRST END OUTPUT OPTIONS...: the output holds those samples
part() {
    expected=$(bytes whole.raw $((2 * $1)) $((2 * ($2 - $1))) | raw_md5) output=$3
    shift 3
    ffmpeg "$@" -c copy "$output" 2>&1
    [ "$(dsd_md5 -i "$output" 2>&1)" = "$expected" ] || die "$* $output: other audio"
}

# 0.011002 s is 3881.51 samples, and 0.031002 s is 10937.51. Their sum rounds to 14819,
# as 0.042003 s does; rounding each by itself would give one more.
for route in dff:dsf dsf:dff dff:dst dst:dsf dst:dst mp4:dsf dst:mp4; do
    from=in.${route%:*} to=out.${route#*:}
    part 0     3882  "$to" -i "$from" -t 0.011002
    part 3882  14819 "$to" -ss 0.011002 -i "$from" -t 0.031002
    part 3882  14819 "$to" -ss 0.011002 -to 0.042003 -i "$from"
    part 3882  14819 "$to" -i "$from" -ss 0.011002 -to 0.042003
    part 14819 20000 "$to" -ss 0.02 -i "$from" -ss 0.022003
    echo "$route: exact"
done
part 3882 3883  out.dsf -ss 0.011002 -t 0.000003 -i in.dsf
part 3882 14819 out.dsf -copyts -ss 0.011002 -i in.dff -to 0.042003
part 16472 20000 out.dsf -sseof -0.01 -i in.dsf
part 3882 14819 out.dsf -f iff -i in.dff -ss 0.011002 -to 0.042003

echo '# A cut between DST frames keeps them'
same frames "$(audio_md5 copy -ss 0.04 -i in.dst)" "$(ffmpeg -i in.dst -c copy -bsf:a 'noise=drop=lt(n\,3)' -f md5 -)"
logs 'coded anew' ffmpeg -v info -ss 0.011002 -i in.dst out.dst

echo '# Cuts of one input do not disturb each other'
ffmpeg -i in.dsf -t 0.011002 a.dff -ss 0.011002 b.dsf whole.dsf
same whole "$(dsd_md5 -i whole.dsf)" "$(raw_md5 < whole.raw)"
duration a.dff
duration b.dsf

echo '# PCM after a seek is that of the whole, at the start of a packet too'
for file in in.dff in.dsf in.dst in.mp4; do
    for at in 0.04:14112 0.02322:8192; do
        same "$file ${at%:*}" "$(audio_md5 pcm_f32le -ss "${at%:*}" -i $file)" \
            "$(audio_md5 pcm_f32le -i in.dff -af "atrim=start_sample=${at#*:}")"
    done
done
