#!/bin/sh
# The last step of a build notices any public name that the binary lacks.
. "$MODULE/tests/scripts/lib.sh"

mkdir -p mock/tree/ffbuild
touch mock/tree/ffbuild/config.mak
for kind in decoders encoders demuxers muxers bsfs; do
    run ffmpeg -v quiet -$kind > "list-$kind"
done
cat > mock/tree/ffmpeg <<'END'
#!/bin/sh
[ "$3" = "-${DROP%/*}s" ] || exec cat "list$3"
grep -vw "${DROP#*/}" "list$3"
END
chmod +x mock/tree/ffmpeg

DROP='' "$MODULE/ffbuild/finish.sh" mock
for drop in decoder/als decoder/dst decoder/als_stock decoder/dst_stock encoder/als demuxer/als \
    demuxer/dsdiff demuxer/sacd muxer/als muxer/dsdiff muxer/dsf bsf/dst_to_dsd bsf/dsd_to_dst; do
    fails lacks env DROP=$drop "$MODULE/ffbuild/finish.sh" mock > message
    sed 's/;.*//' message
done
