# shellcheck shell=sh
# Helpers that write WAV files which FFmpeg will not.
. "$MODULE/tests/scripts/als-enc/common.sh"

# le|be BYTES VALUE: a little-endian or big-endian number
le() { for shift in $(seq 0 8 $((8 * $1 - 8))); do byte $(($2 >> shift)); done; }
be() { for shift in $(seq $((8 * $1 - 8)) -8 0); do byte $(($2 >> shift)); done; }
byte() { printf '%b' "\\0$(($1 >> 6 & 3))$(($1 >> 3 & 7))$(($1 & 7))"; }

# plain_format le|be TAG BYTES BITS: the body of a fmt chunk, for stereo at 44100 Hz
plain_format() { $1 2 "$2"; $1 2 2; $1 4 44100; $1 4 $((88200 * $3)); $1 2 $((2 * $3)); $1 2 "$4"; }

# extensible_format le|be TAG BYTES VALID_BITS [ORDER_OF_THE_EXTENSION]
extensible_format() {
    plain_format "$1" 65534 "$3" $((8 * $3))
    set -- "${5:-$1}" "$2" "$3" "$4"
    $1 2 22; $1 2 "$4"; $1 4 3; $1 4 "$2"; $1 2 0; $1 2 16; printf '\200\0\0\252\0\070\233\161'
}

w64_id() { printf '%s\363\254\323\021\214\321\0\300\117\216\333\212' "$1"; }

# wrap RIFF|RIFX|RF64|W64 FORMAT_FILE AUDIO_FILE
wrap() {
    set -- "$@" "$(size "$2")" "$(size "$3")" le
    [ "$1" != RIFX ] || set -- "$1" "$2" "$3" "$4" "$5" be
    case $1 in
    W64)
        printf 'riff\056\221\317\021\245\326\050\333\004\301\0\0'; le 8 $((88 + $4 + $5)); w64_id wave
        w64_id 'fmt '; le 8 $((24 + $4)); cat "$2"; w64_id data; le 8 $((24 + $5)) ;;
    RF64)
        printf RF64; le 4 -1; printf WAVEds64; le 4 28; le 8 $((56 + $4 + $5)); le 8 "$5"; le 8 0; le 4 0
        printf 'fmt '; le 4 "$4"; cat "$2"; printf data; le 4 -1 ;;
    *)
        printf %s "$1"; $6 4 $((20 + $4 + $5)); printf 'WAVEfmt '; $6 4 "$4"; cat "$2"; printf data; $6 4 "$5" ;;
    esac
    cat "$3"
}
