#!/bin/sh
# The tags and the broadcast metadata of an original.
# usage: tags.sh TEST
. "$MODULE/tests/scripts/alsarchive/common.sh"

tags() {
    ffprobe -show_entries format_tags -of default=nw=1 "$@" | sed -e '/_brand\|minor_version\|encoder=/d' -e 's/^TAG://' |
        LC_ALL=C sort | paste -s -d ' ' -
}

# A BWF file with tags before the audio, and iXML and more tags after it.
make_take() {
    siggen -n 3000 music in.wav
    ffmpeg -i in.wav -bitexact -write_bext 1 -metadata description=Scene -metadata origination_time=12:40:07 \
        -metadata time_reference=48000 -metadata title=Take take.wav
    { chunk iXML 10; printf '<BWFXML/>\0'; chunk LIST 16; printf INFO; chunk IART 4; printf 'Zo\353\0'; } >> take.wav
}

test_tags() {
    make_take
    for packed in take.als take.m4a; do
        alsarchive pack take.wav $packed
        echo "$packed: $(tags $packed)"
    done
    echo "In MP4's own boxes: $(tags -format_whitelist mp4 take.m4a)"
    ffmpeg -i take.m4a -c copy -metadata title=Renamed renamed.m4a
    { printf 'ID3\3\0\0\0\0\0\22TIT2\0\0\0\10\0\0\0Renamed'; cat take.als; } > renamed.als
    for file in renamed.m4a renamed.als; do
        echo "$file: $(tags $file)"
    done

    siggen -c 6 -m 0x3F -n 500 music 5.1.wav
    for file in 5.1.aiff 5.1.caf; do
        ffmpeg -i 5.1.wav -bitexact -metadata title=Six $file
        alsarchive pack $file $file.als
        echo "$file: $(tags $file.als)"
        same layout "$(field $file.als channel_layout | grep 5.1)" "$(field $file channel_layout)"
    done

    ffmpeg -i in.wav -metadata ALS_UNFINISHED=inherited marked.caf
    alsarchive pack marked.caf marked.m4a
    alsarchive verify marked.m4a

    # FFmpeg's reader refuses the one, and would search the other's audio for chunks.
    { cat in.wav; chunk LIST 2; printf xx; chunk junk 0; } > odd.wav
    { wave 0 2 4 16; chunk bext 0; chunk data 4; } > stale.wav
    extend stale.wav 2
    for file in odd stale; do
        alsarchive pack -l 0 $file.wav
        alsarchive verify $file.als 2>&1
        field $file.als duration_ts 2> /dev/null
    done
}

test_broadcast() {
    make_take
    for file in plain.als plain.m4a; do
        warn -i take.wav -c:a als $file 2>&1 | sed 's/^\[[^]]*\] //'
        exact take.wav $file
    done
    tags plain.m4a
    # shellcheck disable=SC2002 # a pipe
    cat take.wav | logs broadcast warn -i pipe: piped.als
    logs broadcast warn -i take.wav -filter_complex volume=2 filtered.als
    ffmpeg -i in.wav -rf64 always adm.wav
    { chunk axml 2; printf '<>'; } >> adm.wav
    logs broadcast warn -i adm.wav adm.als
    alsarchive pack take.wav
    logs broadcast warn -i take.als take.flac
    echo "Nothing is lost, or nothing of ours is used:"
    warn -i take.als -c copy copy.m4a 2>&1
    warn -i plain.m4a back.flac 2>&1
    warn -i in.wav in.als 2>&1
    warn -i take.wav stock.flac 2>&1
}

"test_$1"
