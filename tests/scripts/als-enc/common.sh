# shellcheck shell=sh
# Helpers for the tests of the ALS encoder and of alsarchive.
. "$MODULE/tests/scripts/lib.sh"

siggen() { run tests/tools/siggen "$@"; }
size()   { wc -c < "$1"; }

# warn ARG...: ffmpeg with its warnings
warn() { run ffmpeg -nostdin -y -v warning -guess_layout_max 0 "$@"; }

# pcm FILE [OPTION...]: MD5 of the audio, or nothing if decoding it logs an error
pcm() {
    pcm_file=$1
    shift
    pcm_md5=$(audio_md5 "${PCM:-pcm_s32le}" "$@" -i "$pcm_file" 2> pcm-log)
    [ ! -s pcm-log ] || die "$pcm_file: $(cat pcm-log)"
    echo "$pcm_md5"
}

# exact SOURCE FILE: the file decodes to the source's samples, and its CRC is right
exact() { same "$2" "$(pcm "$1")" "$(pcm "$2" -err_detect crccheck+explode)" > /dev/null; }

# stock SOURCE FILE: so it does in FFmpeg's original decoder, whose CRC check is unreliable
stock() { same "$2 in als_stock" "$(pcm "$1")" "$(pcm "$2" -c:a als_stock)" > /dev/null; }

# encode SOURCE FILE [OPTION...]: encode, and check the result
encode() {
    encode_source=$1 encode_file=$2
    shift 2
    ffmpeg -i "$encode_source" -c:a als "$@" "$encode_file"
    exact "$encode_source" "$encode_file"
}

# field FILE NAME: a property of the audio stream, as ffprobe names it
field() {
    ffprobe -select_streams a -show_entries "stream=$2" -of default=nw=1:nk=1 "$1"
}

# within WHAT SIZE PERCENT BASE: the size is at most that share of the base
within() {
    [ $(($2 * 100)) -le $(($3 * $4)) ] || die "$1: $2 is more than $3% of $4"
    echo "$1: at most $3%"
}

# restore FILE OUTPUT: decode with the MPEG reference, which checks the CRC
restore() {
    timeout 60 "$MP4ALS" -x "$1" "$2" > reference-log 2>&1 || die "the reference fails on $1: $(cat reference-log)"
}
