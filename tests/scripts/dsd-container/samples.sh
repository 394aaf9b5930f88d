#!/bin/sh
# Tags, chapters, times and seeking in files that others wrote.
. "$MODULE/tests/scripts/dsd-container/common.sh"

for name in box-id3-in-prop-2ch-64.dff box-master-6ch-64.dff box-ripper-album-5ch-64.dff \
    box-ripper-track-2ch-64.dff real-atl-plain-tagged.dff real-musicmetadata-2L-dsd128.dsf \
    real-musicmetadata-plain-id3.dff real-mutagen-dst-zero-frames.dff; do
    file=$SAMPLES/dst/$name
    echo "# $name"
    describe "$file" 2>&1
    duration "$file"

    remux "$file" -map 0 a.dsf
    remux a.dsf -map 0 b.dff
    [ "$(dsd_md5 -i b.dff)" = "$(dsd_md5 -i "$file")" ] || die "$name: other audio"
    describe "$file" | grep '^format\.' | grep -v -e format_name -e encoder > before || :
    describe b.dff > after
    ! grep -vxFf after before || die "$name: the tags above are lost"
done

# With a standard index, with one counted otherwise, and with none
for name in box-index-2ch-64 cladst-2ch-64 box-odd-unknown-2ch-64; do
    file=$SAMPLES/dst/$name.dff
    same "seeking in $name" "$(audio_md5 copy -ss 0.07 -i "$file")" \
        "$(audio_md5 copy -f iff -ss 0.07 -i "$file")"
done
