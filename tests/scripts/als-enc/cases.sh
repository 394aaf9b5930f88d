#!/bin/sh
# Tests of the ALS encoder through the ffmpeg command.
# usage: cases.sh TEST
# shellcheck disable=SC2095 # ffmpeg is a function, which adds -nostdin
. "$MODULE/tests/scripts/als-enc/common.sh"

# gain SOURCE PERCENT OPTION OFF ON [OPTION...]: a tool shrinks audio that suits it
gain() {
    source=$1 percent=$2 option=$3 off=$4 on=$5
    shift 5
    ffmpeg -i "$source" -c:a als "$@" "$option" "$off" off.mp4
    encode "$source" on.mp4 "$@" "$option" "$on"
    stock "$source" on.mp4
    [ "$(size on.mp4)" -lt "$(size off.mp4)" ] || die "$option gains nothing"
    within "$option" "$(size on.mp4)" "$percent" "$(size off.mp4)"
}

test_tools() {
    for signal in music changes same periodic lowbits constant; do
        siggen -n 30000 $signal $signal.wav
    done
    siggen -n 10000 -c 6 correlated six.wav
    gain music.wav    98  -max_order       2 200
    gain changes.wav  100 -adapt_order     0 1 -max_order 100
    gain changes.wav  95  -block_switching 0 5 -frame_length 8192
    gain music.wav    100 -bgmc            0 1
    gain changes.wav  95  -sub_blocks      0 1 -block_switching 0
    gain same.wav     60  -joint_stereo    0 1 -mcc 0
    gain six.wav      90  -mcc             0 1
    gain periodic.wav 90  -ltp             0 1 -max_order 10
    gain lowbits.wav  70  -low_bits        0 1
    gain constant.wav 50  -constant_blocks 0 1
    gain music.wav    100 -ra_distance     1 100 -frame_length 1024
    gain changes.wav  100 -effort          0 4
}

test_chan_sort() {
    siggen -n 10000 music music.wav
    ffmpeg -i music.wav -af 'pan=5.0|c0=c0|c1=c0|c2=0*c0|c3=c1|c4=c1' five.wav
    ffmpeg -i music.wav -af 'pan=4c|c0=c0|c1=c1|c2=c0|c3=c1' crossed.wav
    gain five.wav    75 -chan_sort off layout  -mcc 0
    gain crossed.wav 60 -chan_sort off measure -mcc 0
    encode crossed.wav crossed.als -chan_sort measure -mcc 0
    ffmpeg -i crossed.wav -c:a als -chan_sort measure -mcc 0 -f als - > piped.als
    exact crossed.wav piped.als
}

# longest_packet FILE: in milliseconds
longest_packet() {
    ffprobe -als_units 1 -show_entries packet=duration -of csv=p=0 "$1" | tr -d , | sort -n | tail -n 1 > longest
    echo $(($(cat longest) * 1000 / $(field "$1" sample_rate)))
}

test_seek_points() {
    for rate in 8000 44100 96000; do
        siggen -r $rate -c 1 -t 31 silence in.wav
        while read -r least most options; do
            # shellcheck disable=SC2086 # a list of words
            ffmpeg -i in.wav -c:a als $options out.mp4
            distance=$(longest_packet out.mp4)
            if [ "$distance" -lt "$least" ] || [ "$distance" -gt "$most" ]; then
                die "$rate Hz $options: seek points are $distance ms apart"
            fi
            echo "$rate Hz ${options:-default}: $least to $most ms"
        done <<'END'
80 750 -compression_level 0
80 750
80 5000 -compression_level 8
350 30000 -rlslms 1 -rlslms_fallback 0
END
    done
}

test_levels() {
    siggen -n 60000 music in.wav
    previous=$(size in.wav)
    for level in 0 1 2 3 4 5 6 7 8; do
        encode in.wav $level.mp4 -compression_level $level
        stock in.wav $level.mp4
        # A tool that a level adds may find nothing to gain here, and its flags cost a little.
        [ "$(size $level.mp4)" -le $((previous + previous / 500)) ] || die "level $level is larger than the one before"
        previous=$(size $level.mp4)
    done
    within 'level 5 against 0' "$(size 5.mp4)" 99  "$(size 0.mp4)"
    within 'level 8 against 5' "$(size 8.mp4)" 100 "$(size 5.mp4)"
    ffmpeg -i in.wav -c:a als default.mp4
    cmp default.mp4 5.mp4
}

test_simple_profile() {
    siggen -r 48000 -n 20000 changes in.wav
    for level in 0 5 8; do
        encode in.wav out.als -simple_profile 1 -compression_level $level
        # frame_length - 1, then the words that hold max_order and block_switching, BGMC and RLS-LMS
        # shellcheck disable=SC2046 # a list of numbers
        set -- $(od -An -tu1 -j15 -N7 out.als)
        [ $(($1 * 256 + $2)) -lt 4096 ] || die "the frames are too long"
        [ $((($4 & 3) * 256 + $5)) -le 15 ] || die "the order is too high"
        [ $(($6 & 0xA0 | $7 & 0x40)) = 0 ] || die "a tool is outside the profile"
        echo "level $level is within the profile"
    done
    for format in '-c 3' '-r 48001' '-b 24' '-b float'; do
        # shellcheck disable=SC2086 # a list of words
        siggen $format -n 100 music in.wav
        fails simple_profile ffmpeg -i in.wav -c:a als -simple_profile 1 out.als
    done
}

test_conflicts() {
    siggen -n 100 music in.wav
    siggen -n 100 -b float music float.wav
    siggen -n 10 -c 512 music many.wav
    while read -r input options; do
        # shellcheck disable=SC2086 # a list of words
        fails 'contradict|must be|more than' ffmpeg -i $input.wav -c:a als $options out.als
    done <<'END'
in -rlslms 1 -mcc 1
in -rlslms 2 -block_switching 1
in -rlslms 3 -max_order 20
in -rlslms 1 -adapt_order 1
in -rlslms 1 -coef_table 1
in -rlslms 1 -low_bits 1
in -simple_profile 1 -rlslms 1
in -simple_profile 1 -bgmc 1
in -simple_profile 1 -max_order 16
in -simple_profile 1 -frame_length 4097
in -simple_profile 1 -block_switching 4
in -frame_length 1000 -block_switching 4
in -frame_length 16 -adapt_order 0 -max_order 17
in -chan_sort measure -joint_stereo 0
in -msb_first 1 -file_type wave
float -float_compat 1 -rlslms 1
float -float_compat 1 -adapt_order 0
float -float_compat 1 -msb_first 1
in -compression_level 9
in -frame_length 0
many -frame_length 65536
many -frame_length 32768 -ra_distance 255
END
}

# ALS has no verbatim blocks: a Rice code takes up to one bit more than the sample.
test_noise() {
    for bits in 8 16 24 32; do
        for signal in noise extremes; do
            siggen -b $bits -n 20000 $signal in.wav
            case $signal in
            noise) limit=$((101 + 56 / bits)) ;;
            *)     limit=$((101 + 100 / bits)) ;;
            esac
            for options in '-compression_level 0' '-compression_level 5' '-rlslms 1 -rlslms_fallback 0'; do
                # shellcheck disable=SC2086 # a list of words
                ffmpeg -i in.wav -c:a als -verify 1 $options out.als
                within "$bits-bit $signal, $options" "$(size out.als)" $limit "$(size in.wav)"
            done
        done
    done
}

test_input() {
    while read -r bits channels rate length; do
        # FFmpeg cannot convert the samples of more than 64 channels.
        PCM=pcm_s$((bits > 16 ? 32 : 16))le
        siggen -b "$bits" -c "$channels" -r "$rate" -n "$length" music in.wav
        encode in.wav out.als
        encode in.wav out.mp4
        stock in.wav out.mp4
        for name in bits_per_raw_sample channels sample_rate duration_ts; do
            same $name "$(field out.als $name)" "$(field out.mp4 $name)" > /dev/null
            printf '%s ' "$name=$(field out.als $name)"
        done
        echo
    done <<'END'
8 1 1 1
16 512 2000 300
20 3 768000 5000
32 2 44100 5001
END
    siggen -b 32 -n 5000 music in.wav
    fails 'more than' ffmpeg -i in.wav -c:a als -bits_per_raw_sample 24 -verify 1 out.als
}

# FFmpeg's original decoder wants 18 bits from the start of a packet's last BGMC code word.
test_lone_sample() {
    for bits in 8 16; do
        siggen -b $bits -c 3 -n 200 quiet in.wav
        for ltp in 0 1; do
            ffmpeg -i in.wav -c:a als -frame_length 1 -ra_distance 1 -constant_blocks 0 -bgmc 1 -mcc 1 \
                -joint_stereo 0 -ltp $ltp out.mp4
            stock in.wav out.mp4
        done
        echo "$bits bits: exact"
    done
}

test_layouts() {
    for layout in mono stereo FL 2.1 3.0 quad 5.0 5.1 '5.1(side)' 6.1 7.1 7.1.4 22.2 downmix FR+FL+LFE 'ambisonic 1'; do
        for file in out.als out.mp4; do
            ffmpeg -f lavfi -i "anullsrc=channel_layout=$layout" -t 0.01 -c:a als $file
            field $file channel_layout
        done | paste -s -d ' ' -
    done
    # Such a layout shares the aux data with the caller's bytes.
    ffmpeg -f lavfi -i anullsrc=channel_layout=22.2 -t 0.01 -c:a als -aux_data 4D696E65 out.als
    grep -aq Mine out.als
    field out.als channel_layout
}

test_tags() {
    siggen -b 24 -n 20000 music in.wav
    ffmpeg -f lavfi -i testsrc=size=32x32 -frames:v 1 -pix_fmt yuvj420p cover.jpg
    ffmpeg -i in.wav -i cover.jpg -map 0 -map 1 -c:v copy -disposition:v attached_pic \
        -metadata title='Für Elise' -metadata artist=Someone -metadata album=Bagatelles -metadata date=1810 in.flac
    ffmpeg -i in.flac -c:a als -c:v copy out.m4a
    ffmpeg -i out.m4a -c:v copy back.flac
    exact in.wav out.m4a
    exact in.wav back.flac
    ffmpeg -i back.flac -map 0:v -c copy back.jpg
    cmp cover.jpg back.jpg
    field back.flac bits_per_raw_sample
    ffprobe -show_entries format_tags=title,artist,album,date -of default=nw=1 back.flac | sort
}

test_pipe() {
    siggen -n 30001 music in.wav
    siggen -n 30001 music - | ffmpeg -i - -c:a als -f als - | cat > piped.als
    exact in.wav piped.als
    ffmpeg -i in.wav -c:a als -movflags empty_moov -frag_duration 100000 -f mp4 - | cat > piped.mp4
    exact in.wav piped.mp4
    echo "$(field piped.als duration_ts) samples"
}

test_empty() {
    siggen -n 0 silence in.wav
    ffmpeg -i in.wav -c:a als out.als
    ffmpeg -i out.als -f s16le out.raw
    echo "$(size out.als) bytes decode to $(size out.raw)"
}

test_write_error() {
    siggen -n 100000 noise in.wav
    for file in out.als out.m4a; do
        (
            trap '' XFSZ
            ulimit -f 100
            fails 'too large' ffmpeg -i in.wav -c:a als -compression_level 0 $file > /dev/null
        )
        echo "$file: the run fails"
    done
}

# notice ARG...: print what the encoder warns of, which is one line at most
notice() {
    warn -i in.wav -c:a als "$@" out.mp4 2> log
    [ "$(wc -l < log)" -le 1 ] || die "more than one line: $(cat log)"
    echo "$*: $(sed 's/^\(\[[^]]*\] \)*//' log)"
}

test_notices() {
    siggen -n 5000 music in.wav
    notice -compression_level 8
    notice -rlslms 1 -rlslms_fallback 0
    siggen -n $((4096 + 25)) music in.wav
    notice -frame_length 4096 -adapt_order 1
    exact in.wav out.mp4
    notice -frame_length 4096 -adapt_order 0
    stock in.wav out.mp4
    notice -frame_length 4120 -ra_distance 1 -adapt_order 0 -constant_blocks 0
    siggen -b float -n 5000 music in.wav
    notice -float_compat 0
    notice -float_compat 1
    notice -rlslms 2 -rlslms_fallback 0
    siggen -b 32 -n 5000 music in.wav
    notice -rlslms 3
    stock in.wav out.mp4
}

# Every option has its line in the help and its row in the manual.
test_help() {
    run ffmpeg -hide_banner -h encoder=als | sed -n 's/^  -\([a-z_]*\) .*E\.\.\.A\.* [a-z].*/\1/p' |
    while read -r option; do
        echo "$option"
    done
}

test_bytes() {
    siggen -n 50000 changes 16.wav
    siggen -n 9000 -b 24 -c 5 -r 96000 correlated 24.wav
    while read -r input options; do
        # shellcheck disable=SC2086 # a list of words
        set -- $options
        encode "$input.wav" out.als -threads 1 "$@"
        ffmpeg -cpuflags 0 -i "$input.wav" -c:a als -threads 3 "$@" plain.als
        cmp out.als plain.als
        echo "$input-bit $options: $(cksum < out.als)"
    done <<'END'
16 -compression_level 0
16 -compression_level 5
16 -compression_level 8 -ra_distance 1
16 -rlslms 1 -ra_distance 2
24 -compression_level 5
END
}

test_xhe_aac() {
    PCM=pcm_f32le
    encode "$SAMPLES/aac/Fd_2_c1_Ms_0x04.mp4" out.m4a
    field out.m4a sample_fmt
}

test_reference() {
    while read -r format; do
        # shellcheck disable=SC2086 # a list of words
        siggen $format changes in.wav
        case $format in
        *float*) PCM=pcm_f32le ;;
        *)       PCM=pcm_s32le ;;
        esac
        for file in out.als out.mp4; do
            ffmpeg -i in.wav -c:a als $file
            restore $file back.wav
            exact in.wav back.wav
            same layout "$(field in.wav channel_layout | sed 's/unknown/stereo/')" \
                        "$(field back.wav channel_layout | sed 's/unknown/stereo/')" > /dev/null
        done
        echo "$format: $(field back.wav codec_name)"
    done <<'END'
-b 8 -c 1 -n 9001
-b 16 -n 1
-b 16 -n 30000
-b 24 -c 5 -m 0x607 -n 9001
-b 32 -r 192000 -n 9001
-b float -n 9001
END
}

test_reference_property() {
    run tests/api/als-enc-property 1000 100 write
    for file in *.als; do
        restore "$file" back.wav
    done
}

"test_$1"
