#!/bin/sh
# What alsarchive packs, restores and checks.
# usage: cases.sh TEST
. "$MODULE/tests/scripts/alsarchive/common.sh"

test_formats() {
    make_regular_files
    ffmpeg -i float.wav -bitexact -c:a pcm_f32be float.aiff
    ffmpeg -i float.wav -bitexact -c:a pcm_f32le float.caf
    for file in $(printf '%s\n' *.wav *.w64 *.aiff *.caf | LC_ALL=C sort); do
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
    ffmpeg -i in.wav -c:a pcm_alaw alaw.caf
    ffmpeg -i in.wav -c:a flac flac.mp4
    head -c 30 in.wav > short.wav
    { wave 0 0 4 16; chunk data 0; } > no-channels.wav
    { wave 0 513 1026 16; chunk data 0; } > many-channels.wav
    for file in double.wav alaw.wav mulaw.aiff alaw.caf flac.mp4 short.wav no-channels.wav many-channels.wav absent.wav .; do
        fails alsarchive alsarchive pack $file out.als
    done
    fails alsarchive alsarchive unpack in.wav out.wav
    fails alsarchive alsarchive info flac.mp4
    fails alsarchive alsarchive pack --rlslms 1 --set mcc=1 in.wav out.als
    fails alsarchive alsarchive pack --set colour=1 in.wav out.als
    fails alsarchive alsarchive pack in.wav absent/out.als
    for arguments in '' pack verify 'squeeze a' 'pack -l 9 a b' 'verify --delete a' 'pack --output-dir= a' \
                     'pack --delete in.wav -' 'pack --output-dir a -' 'pack - in.wav' 'unpack a b -'; do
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

# The bar fits the terminal, is wiped at the end, and never shows elsewhere.
test_terminal() {
    siggen -n 100000 quiet a-name-too-long-to-fit.wav
    for quiet in '' -q; do
        script -qec "stty cols 40; $TARGET_EXEC '$tree/alsarchive' pack -f $quiet a-name* out.als" /dev/null < /dev/null |
            tr '\r' '\n' | sed -n -e '/ [1-9][0-9]\{0,1\}%/d' -e 's/.\{1,\}/|&|/p'
    done
    alsarchive pack -f a-name* out.als 2>&1
}

test_verify() {
    siggen -n 30000 music in.wav
    alsarchive pack in.wav good.als
    alsarchive pack in.wav good.mp4
    alsarchive pack --set crc=0 in.wav no-crc.als
    head -c 20000 good.als > short.als
    patch good.als 20000 damage > damaged.als
    patch good.als 74 1234 > wrong-crc.als
    patch good.als 50 x > wrong-header.als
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
    alsarchive pack -s frame_length=8192 in.wav frames.als
    ffmpeg -i frames.als -c copy -frames:a 1 cut.als
    alsarchive verify piped.als copy.m4a cut.als 2>&1
    ffmpeg -i in.wav -c:a als -movflags empty_moov -frag_duration 100000 -f mp4 - | cat > piped.mp4
    summary piped.mp4
    alsarchive verify piped.mp4
    head -c $(($(grep -abo moof piped.mp4 | tail -n 1 | cut -d: -f1) - 4)) piped.mp4 > fewer-fragments.mp4
    refused verify fewer-fragments.mp4
    for file in piped.als copy.m4a piped.mp4; do
        alsarchive unpack -qf $file back.wav
        cmp in.wav back.wav
    done
}

# No CRC covers the rate in the ALS header, nor the WAVE header that ffmpeg stores.
test_disagreement() {
    siggen -n 3000 music in.wav
    ffmpeg -i in.wav plain.als
    alsarchive pack in.wav packed.als
    wave=$(grep -abo RIFF plain.als | head -n 1 | cut -d: -f1)
    for row in 0:kind 22:channels 24:rate 34:depth 42:length; do
        patch plain.als $((wave + ${row%:*})) x > "${row#*:}.als"
        refused verify "${row#*:}.als"
        refused unpack "${row#*:}.als" back.wav > /dev/null
    done
    no_leftovers back.wav
    # With both CRCs right, the original is.
    patch packed.als 7 x > rate.als
    refused verify rate.als
    alsarchive unpack rate.als back.wav 2>&1
    cmp in.wav back.wav

    # A cut copy of any kind of original agrees with its header.
    make_regular_files
    for file in bext.wav rf64.wav rifx.wav 16.w64 16.aiff 24.caf; do
        alsarchive pack -f -s frame_length=512 -s ra_distance=1 $file packed.als
        ffmpeg -i packed.als -c copy -frames:a 2 cut.als
        alsarchive unpack -f cut.als back
        echo "$file: $(alsarchive verify cut.als), $(($(ffmpeg -i back -ac 1 -f u8 - | wc -c))) samples"
    done
}

test_options() {
    siggen -c 3 -m 7 -n 30000 music in.wav
    alsarchive pack --level=0 in.wav 0.als
    alsarchive pack in.wav 8.als -l8 --check --threads 2
    alsarchive pack --best in.wav best.als
    cmp best.als 8.als
    within 'level 8 against 0' "$(size 8.als)" 99 "$(size 0.als)"
    logs warning alsarchive pack -z 1 -s rlslms_fallback=0 in.wav rlslms.als
    alsarchive info rlslms.als | grep predictor
    for option in frame_length=4096 ra_distance=5 max_order=30 adapt_order=1 block_switching=2 \
                  bgmc=1 sub_blocks=1 joint_stereo=1 mcc=1 ltp=1; do
        set -- "$@" -s $option
    done
    alsarchive pack "$@" in.wav tools.mp4
    alsarchive info tools.mp4 | grep -v '^size:'
    alsarchive --help | sed -n 's/^  .\{4\}--\([a-z]*\).*/\1/p' |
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
    for file in *.wav *.w64 *.aiff *.caf; do
        for packed in out.als out.mp4; do
            alsarchive pack -q -f "$file" $packed
            restore $packed back
            cmp "$file" back
        done
    done
    alsarchive pack - - < 24.wav | cat > out.als
    restore out.als back
    cmp 24.wav back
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
