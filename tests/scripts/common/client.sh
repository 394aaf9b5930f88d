#!/bin/sh
# Every kind of stream, in a program that uses little of the API; see tests/api/client.c.
# usage: client.sh als|dsd|samples
. "$MODULE/tests/scripts/lib.sh"

# plays FILE CODEC [SOURCE]: the client gets what the ffmpeg command gets from the source
plays() {
    same "${1##*/}" "$(run tests/api/client play "$1")" "$(audio_md5 "$2" -i "${3:-$1}")"
}

# encoded NAME CODEC SOURCE OPTION...
encoded() {
    name=$1 form=$2 source=$3
    shift 3
    for file in "$name.als" "$name.m4a"; do
        ffmpeg -i "$source" -c:a als "$@" "$file"
        plays "$file" "$form" "$source"
    done
}

als() {
    run tests/tools/siggen -r 8000 -n 20011 music cd.wav
    run tests/tools/siggen -r 96000 -b 24 -c 6 -n 9001 music six.wav
    ffmpeg -i cd.wav -af volume=0.3 -c:a pcm_f32le float.wav
    ffmpeg -i cd.wav -af apad=pad_len=3000 silent-end.wav

    encoded default    pcm_s16le cd.wav
    encoded six        pcm_s32le six.wav -compression_level 3
    encoded wide-units pcm_s32le six.wav -compression_level 0 -frame_length 8192 -ra_distance 2
    encoded units      pcm_s16le cd.wav -frame_length 512 -ra_distance 5
    encoded no-ra      pcm_s16le cd.wav -frame_length 512 -ra_distance 0
    encoded rlslms     pcm_s16le cd.wav -frame_length 512 -ra_distance 8 -rlslms 1
    encoded float      pcm_f32le float.wav -frame_length 512 -ra_distance 3
    encoded silent-end pcm_s16le silent-end.wav -frame_length 512 -ra_distance 3

    ffmpeg -i units.als -c copy -unit_sizes 0 no-sizes.als
    plays no-sizes.als pcm_s16le cd.wav
    ffmpeg -i no-ra.als -c copy bundles.m4a
    plays bundles.m4a pcm_s16le cd.wav
    ffmpeg -i units.als -c copy -movflags empty_moov -frag_duration 600000 -f mp4 - > piped.mp4
    plays piped.mp4 pcm_s16le cd.wav
    ffmpeg -i cd.wav -af atrim=start_sample=12000 cut.wav
    ffmpeg -i units.m4a -c copy -output_ts_offset -1.5 edited.m4a
    plays edited.m4a pcm_s16le cut.wav

    # The default is one frame to a sample, of at most 192000 bytes.
    for shape in '16 2 44100' '24 2 192000' '24 6 96000' '32 8 48000' '16 64 48000' '24 512 48000'; do
        # shellcheck disable=SC2086 # three words
        set -- $shape
        run tests/tools/siggen -b "$1" -c "$2" -r "$3" -n $((100000 / $2)) silence in.wav
        for level in 0 5 8; do
            ffmpeg -i in.wav -c:a als -compression_level $level out.mp4
            frame=$(ffprobe -show_entries frame=nb_samples -of csv=p=0 out.mp4 | sed -n 1p)
            unit=$(ffprobe -als_units 1 -show_entries packet=duration -of csv=p=0 out.mp4 | sed -n 1p)
            if [ "$unit" != "$frame" ] || [ $((frame * $2 * ($1 > 16 ? 4 : 2))) -gt 192000 ]; then
                die "$shape, level $level: frames of $frame in units of $unit"
            fi
        done
        echo "bits, channels and rate $shape: frames fit"
    done
}

dsd() {
    run tests/tools/dsdgen -n 32928 in.dff
    ffmpeg -i in.dff -c copy coded.dst
    ffmpeg -i coded.dst -c copy coded.mp4
    plays coded.dst pcm_f32le
    plays coded.mp4 pcm_f32le coded.dst
    ffmpeg -i in.dff -c copy plain.dsf
    plays in.dff    pcm_f32le
    plays plain.dsf pcm_f32le in.dff
}

samples() {
    for file in "$SAMPLES"/lossless-audio/als_0[0245]_*.mp4 "$SAMPLES"/released/*/*.als "$SAMPLES"/released/*/*.m4a \
        "$SAMPLES"/als/*_r[0-9]*.mp4; do
        case $(ffprobe -select_streams a -show_entries stream=sample_fmt -of csv=p=0 "$file") in
        s16*) plays "$file" pcm_s16le ;;
        s32*) plays "$file" pcm_s32le ;;
        *)    plays "$file" pcm_f32le ;;
        esac
    done > results
    [ "$(grep -c same results)" -ge 10 ] || die "too few samples"
    echo "all play"
}

"$1"
