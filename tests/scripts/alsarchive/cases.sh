#!/bin/sh
# Tests of alsarchive.
# usage: cases.sh TEST
. "$MODULE/tests/scripts/als-enc/common.sh"

alsarchive() { run alsarchive "$@"; }

# le BYTES VALUE: a little-endian number
le() {
    for _ in $(seq "$1"); do
        set -- "$1" "$2" "$(printf %03o $(($2 & 255)))"
        printf '%b' "\\0$3"
        set -- "$1" $(($2 >> 8))
    done
}

chunk() { printf %s "$1"; le 4 "$2"; }

# wave RIFF_SIZE CHANNELS BLOCK_ALIGN BITS: a WAVE header as far as the end of fmt
wave() {
    chunk RIFF "$1"; printf WAVE
    chunk 'fmt ' 16; le 2 1; le 2 "$2"; le 4 48000; le 4 $((48000 * $3)); le 2 "$3"; le 2 "$4"
}

# Files as FFmpeg writes them.
make_regular_files() {
    siggen -b 24 -n 3001 music 24.wav
    siggen -b 8 -c 1 -n 3001 music odd-size.wav
    siggen -b 32 -c 6 -m 0x3F -n 2000 correlated 5.1.wav
    siggen -b 20 -n 3001 music 20-in-24.wav
    siggen -n 3001 float-special float.wav
    set -- -i 24.wav -bitexact -metadata title=Take -c:a
    ffmpeg "$@" pcm_s24le -write_bext 1 -metadata description=Scene bext.wav
    ffmpeg "$@" pcm_s16le -rf64 always rf64.wav
    ffmpeg "$@" pcm_s16le -ac 1 16.w64
    ffmpeg "$@" pcm_s8 -ac 1 8.aiff
    ffmpeg "$@" pcm_s16be -write_id3v2 1 16.aiff
    ffmpeg "$@" pcm_s24be 24.aiff
    ffmpeg "$@" pcm_s16le sowt.aiff
    ffmpeg "$@" pcm_s16le -f wav - > piped.wav
    ffmpeg "$@" pcm_s16le -rf64 always -f wav - > piped-rf64.wav
    ffmpeg "$@" pcm_s16le -f w64 - > piped.w64
    ffmpeg "$@" pcm_s16be -f aiff - > piped.aiff
}

# Files as recorders and taggers leave them. Each has 20000 whole samples.
make_odd_files() {
    siggen -raw -n 20000 music 16.raw
    siggen -raw -b 24 -n 20000 music 24.raw
    { wave 0 2 4 16; chunk data 0; cat 16.raw; } > sizes-zero.wav
    { wave 1036 2 4 16; chunk data 1000; cat 16.raw; } > sizes-stale.wav
    { wave 999999 2 4 16; chunk data 999000; cat 16.raw; printf abc; } > cut-in-a-sample.wav
    { wave 80039 2 4 16; chunk data 80003; cat 16.raw; printf abc; } > partial-sample.wav
    { wave 80036 2 4 16; chunk data 80000; cat 16.raw; printf 'stray bytes'; } > stray-bytes.wav
    { wave 80036 2 4 16; chunk data 80000; cat 16.raw; printf 'ID3\003'; cat 24.raw; } > large-tag.wav
    { wave 80036 2 4 12; chunk data 80000; cat 16.raw; } > low-bits-in-use.wav
    { wave 120036 2 6 16; chunk data 120000; cat 24.raw; } > 16-in-24.wav
    { wave 0 2 4 16; chunk junk 3; printf abc; chunk data 80000; cat 16.raw; } > unpadded.wav
    { printf 'ID3\003\0\0\0\0\0\003abc'; wave 80036 2 4 16; chunk data 80000; cat 16.raw; } > tag-first.wav
    {
        ffmpeg -f s16le -ar 48000 -ac 2 -i 16.raw -bitexact plain.w64
        cat plain.w64; printf 'junk%012d' 0; le 8 24; printf 'levl%012d' 0; le 8 120024; cat 24.raw
        rm plain.w64
    } > empty-chunk.w64
    {
        wave 200078 2 4 16; chunk iXML 9; printf '<BWFXML/>\0'
        chunk data 80000; cat 16.raw; chunk levl 120000; cat 24.raw
    } > chunks.wav
    {
        chunk RIFF 80036; printf WAVE; chunk data 80000; cat 16.raw
        wave 0 2 4 16 | tail -c +13
    } > fmt-last.wav
}

make_empty_file() { { wave 48 2 4 16; chunk data 0; chunk LIST 4; printf INFO; } > empty.wav; }

# summary FILE: what info says of the original
summary() {
    alsarchive info "$1" | sed -nE 's/^(format|channels|length|original|trailer): *//p' | paste -s -d ';' -
}

round_trip() {
    for packed in out.als out.m4a; do
        alsarchive pack -qf "$1" $packed
        alsarchive unpack -f $packed back
        cmp "$1" back
    done
    echo "$1: $(summary out.als)"
}

no_leftovers() {
    for name in "$@" .alsarchive-*; do
        [ ! -e "$name" ] || die "$name was left behind"
    done
}

test_formats() {
    make_regular_files
    ffmpeg -i float.wav -bitexact -c:a pcm_f32be float.aiff
    for file in $(printf '%s\n' *.wav *.w64 *.aiff | LC_ALL=C sort); do
        round_trip "$file"
        case $file in
        piped*)  ;; # FFmpeg does not read all of these back
        float.*) PCM=pcm_f32le exact "$file" out.als ;;
        *)       PCM=pcm_s32le exact "$file" out.als ;;
        esac
    done
}

test_recorders() {
    make_odd_files
    for file in $(printf '%s\n' *.wav *.w64 | LC_ALL=C sort); do
        round_trip "$file"
    done
    make_empty_file
    alsarchive pack empty.wav empty.als
    alsarchive unpack empty.als empty-back.wav
    cmp empty.wav empty-back.wav
    summary empty.als
    fails 'no audio' alsarchive pack empty.wav empty.mp4
}

test_refusals() {
    siggen -n 3000 music in.wav
    ffmpeg -i in.wav -c:a pcm_f64le double.wav
    ffmpeg -i in.wav -c:a pcm_alaw alaw.wav
    ffmpeg -i in.wav -c:a pcm_mulaw mulaw.aiff
    ffmpeg -i in.wav -c:a flac flac.mp4
    head -c 30 in.wav > short.wav
    { wave 0 0 4 16; chunk data 0; } > no-channels.wav
    { wave 0 513 1026 16; chunk data 0; } > many-channels.wav
    for file in double.wav alaw.wav mulaw.aiff flac.mp4 short.wav no-channels.wav many-channels.wav absent.wav .; do
        fails alsarchive alsarchive pack $file out.als
    done
    fails alsarchive alsarchive unpack in.wav out.wav
    fails alsarchive alsarchive info flac.mp4
    fails alsarchive alsarchive pack --rlslms 1 --set mcc=1 in.wav out.als
    fails alsarchive alsarchive pack --set colour=1 in.wav out.als
    fails alsarchive alsarchive pack in.wav absent/out.als
    for arguments in '' pack 'unpack a' verify 'squeeze a' 'pack -l 9 a b'; do
        status=0
        # shellcheck disable=SC2086 # a list of words
        alsarchive $arguments 2> log || status=$?
        echo "$status $(head -n 1 log)"
    done
    for arguments in 'pack in.wav out.als -l' 'pack in.wav out.als --colour'; do
        # shellcheck disable=SC2086 # a list of words
        fails 'Try' alsarchive $arguments
    done
    no_leftovers out.als out.wav
}

# extend FILE MEBIBYTES: add zeros, which take no room on most file systems
extend() { dd if=/dev/null of="$1" bs=1 seek=$(($(size "$1") + ($2 << 20))) 2> /dev/null; }

test_limits() {
    { wave 0 1 1 8; chunk data 0; } > long.wav
    extend long.wav 4096
    fails limit alsarchive pack long.wav out.als
    { wave 0 2 4 16; chunk data 4; printf 1234; chunk junk $((64 << 20)); } > long-trailer.wav
    extend long-trailer.wav 64
    fails limit alsarchive pack long-trailer.wav out.als
    # A stale size, and audio after it that looks like a chunk.
    { wave 0 2 4 16; chunk data 4; printf 1234; chunk junk 1000; } > stale.wav
    extend stale.wav 64
    alsarchive pack -l 0 stale.wav out.als
    summary out.als
}

test_interrupt() {
    { wave 0 2 4 16; chunk data 0; } > long.wav
    extend long.wav 8192
    echo precious > out.als
    $TARGET_EXEC "$tree/alsarchive" pack --force long.wav out.als &
    until [ -s "$(echo .alsarchive-*)" ]; do
        kill -0 $!
        sleep 0.02
    done
    # Twice, as timeout(1) does.
    kill $! $! 2> /dev/null || :
    wait $! 2> /dev/null || echo "ended by SIG$(kill -l $?)"
    no_leftovers
    cat out.als
}

# The bar fits the terminal, is wiped at the end, and never shows elsewhere.
test_terminal() {
    siggen -n 100000 quiet a-name-too-long-to-fit.wav
    for quiet in '' -q; do
        script -qec "stty cols 40; $TARGET_EXEC '$tree/alsarchive' pack -f $quiet a-name* out.als" /dev/null < /dev/null |
            tr '\r' '\n' | sed -n -e '/ [1-9][0-9]\{0,1\}%/d' -e 's/.\{1,\}/|&|/p'
    done
    alsarchive pack -f a-name* out.als 2>&1
}

test_overwrite() {
    siggen -n 30000 noise in.wav
    echo precious > out.als
    fails exists alsarchive pack in.wav out.als
    cp in.wav second.wav
    fails 'not of an archive' alsarchive pack --force in.wav second.wav
    cmp in.wav second.wav
    cp in.wav take
    fails 'same file' alsarchive pack --force take ./take
    mkdir folder
    fails regular alsarchive pack --force in.wav folder
    (
        ulimit -f 20
        fails 'too large' alsarchive pack --force in.wav out.als
        fails 'too large' alsarchive pack in.wav out.m4a
    )
    cat out.als
    alsarchive pack --force in.wav out.als
    fails exists alsarchive unpack out.als in.wav
    (
        ulimit -f 20
        fails 'too large' alsarchive unpack out.als back.wav
    )
    no_leftovers back.wav out.m4a
    # Names are neither options nor URLs.
    alsarchive unpack -- out.als -pipe:1
    alsarchive pack -- -pipe:1 data:x.als
    cmp out.als data:x.als
}

test_verify() {
    siggen -n 30000 music in.wav
    alsarchive pack in.wav good.als
    alsarchive pack in.wav good.mp4
    alsarchive pack --set crc=0 in.wav no-crc.als
    head -c 20000 good.als > short.als
    { head -c 20000 good.als; printf damage; tail -c +20007 good.als; } > damaged.als
    { head -c 74 good.als; printf 1234; tail -c +79 good.als; } > wrong-crc.als
    { head -c 50 good.als; printf x; tail -c +52 good.als; } > wrong-header.als
    alsarchive verify good.als good.mp4 no-crc.als
    alsarchive verify --quiet good.als
    for file in short.als damaged.als wrong-crc.als wrong-header.als in.wav absent.als; do
        if alsarchive verify $file good.als > lines; then
            die "$file passes"
        fi
        cut -d: -f1,2 lines | paste -s -d ' ' -
        fails alsarchive alsarchive unpack $file back.wav > /dev/null
        no_leftovers back.wav
    done
    fails 'header or trailer' alsarchive unpack wrong-header.als back.wav

    # What ffmpeg writes, whole or cut, to a file or a pipe, gives a plain WAVE file.
    ffmpeg -i in.wav -c:a als -f als - | cat > piped.als
    ffmpeg -f lavfi -i testsrc=size=32x32 -frames:v 1 -pix_fmt yuvj420p cover.jpg
    ffmpeg -i good.als -i cover.jpg -map 0 -map 1 -c copy -disposition:v attached_pic copy.m4a
    ffmpeg -i good.als -c copy -frames:a 1 cut.als
    alsarchive verify piped.als copy.m4a cut.als 2>&1
    ffmpeg -i in.wav -c:a als -movflags empty_moov -frag_duration 100000 -f mp4 - | cat > piped.mp4
    summary piped.mp4
    alsarchive verify piped.mp4 || :
    for file in piped.als copy.m4a; do
        alsarchive unpack -f $file back.wav
        cmp in.wav back.wav
    done
}

test_options() {
    siggen -c 3 -m 7 -n 30000 music in.wav
    alsarchive pack --level=0 in.wav 0.als
    alsarchive pack in.wav 8.als -l8 --check --threads 2
    within 'level 8 against 0' "$(size 8.als)" 99 "$(size 0.als)"
    logs warning alsarchive pack -z 1 in.wav rlslms.als
    alsarchive info rlslms.als | grep predictor
    for option in frame_length=4096 ra_distance=5 max_order=30 adapt_order=1 block_switching=2 \
                  bgmc=1 sub_blocks=1 joint_stereo=1 mcc=1 ltp=1; do
        set -- "$@" -s $option
    done
    alsarchive pack "$@" in.wav tools.mp4
    alsarchive info tools.mp4 | grep -v '^size:'
    alsarchive --help | sed -n 's/^  -., --\([a-z]*\).*/\1/p' |
    while read -r option; do
        grep -qF "\\-\\-$option" "$MODULE/docs/alsarchive.1" || die "the manual page lacks $option"
    done
}

test_samples() {
    tail -n +2 "$SAMPLES/als/MANIFEST.tsv" | cut -f 1,7 > list
    while read -r file md5; do
        alsarchive unpack -q -f -t 1 "$SAMPLES/als/$file" back
        same "$file" "$(md5sum < back)" "$md5  -" > /dev/null
    done < list
    echo "$(wc -l < list) files restored"
}

test_reference() {
    make_regular_files
    make_odd_files
    for file in *.wav *.w64 *.aiff; do
        for packed in out.als out.mp4; do
            alsarchive pack -q -f "$file" $packed
            restore $packed back
            cmp "$file" back
        done
    done
    make_empty_file
    alsarchive pack empty.wav empty.als
    restore empty.als back
    cmp empty.wav back
    echo "the reference restores ours"
    # It keeps header and trailer outside the stream for Wave64, and on request.
    ffmpeg -i 24.wav -bitexact -c:a pcm_s16be 16.aif
    for arguments in 16.w64 '-OAFI 24.wav' '-OAFI 16.aif'; do
        # shellcheck disable=SC2086 # a list of words
        timeout 60 "$MP4ALS" $arguments theirs.mp4
        grep -aq oafi theirs.mp4
        alsarchive unpack -f theirs.mp4 back
        cmp "${arguments#* }" back
        summary theirs.mp4
    done
}

"test_$1"
