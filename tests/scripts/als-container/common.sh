# shellcheck shell=sh
# Shared by the tests of ALS's containers. Their output never depends on the
# bytes that the encoder chooses.
. "$MODULE/tests/scripts/lib.sh"

# 8 kHz stereo in units of 4 frames of 500 samples, so of a quarter second:
# 12 of them, and a last one of 2 frames and 234 samples.
samples=25234
run tests/tools/siggen -r 8000 -n $samples music in.wav

hash_of() { audio_md5 pcm_s16le "$@"; }
# shellcheck disable=SC2034 # for the tests
source=$(hash_of -i in.wav)

# encode OPTION... FILE
encode() {
    ffmpeg -i in.wav -c:a als -compression_level 2 -frame_length 500 -ra_distance 4 -bitexact "$@"
}

# part FIRST [END]: hash of those samples of the source
part() { hash_of -i in.wav -af "atrim=start_sample=$1:end_sample=${2:-$samples}"; }

# exact FILE [HASH]: it decodes to the source, or to HASH, without a complaint
exact() {
    same "$1" "${2:-$source}" "$(hash_of -err_detect crccheck+explode -i "$1" 2>&1)"
}

# piped FILE COMMAND...: the command reads the file from a pipe
piped() {
    input=$1
    shift
    # shellcheck disable=SC2002 # a redirection could seek
    cat "$input" | "$@"
}

# says PATTERN: print the part of the log that matches
says() { grep -aEo -m1 -e "$1" log || die "no '$1' in the log: $(cat log)"; }

probe()   { ffprobe -als_units 1 -select_streams a:0 -show_entries "$2" -of csv=p=0 "$1"; }
size_of() { wc -c < "$1"; }

# unit_at FILE N: position of a packet, counted from 0
unit_at() { probe "$1" packet=pos | sed -n "$(($2 + 1))p"; }

# box_at FILE TYPE [N]: position of the type field of the last such box, or of the Nth
box_at() { LC_ALL=C grep -abo "$2" "$1" | cut -d : -f 1 | sed -n "${3:-\$}p"; }

bytes() {
    for value do
        printf '%b' "\\0$(printf %o $((value & 255)))"
    done
}
be32() { bytes $(($1 >> 24)) $(($1 >> 16)) $(($1 >> 8)) "$1"; }
le32() { bytes "$1" $(($1 >> 8)) $(($1 >> 16)) $(($1 >> 24)); }
zeros() { head -c "$1" /dev/zero; }

# poke FILE POSITION: overwrite with standard input
poke() { dd of="$1" bs=1 seek="$2" conv=notrunc 2> /dev/null; }

# peek FILE POSITION COUNT: a big-endian number
peek() { echo $((0x$(od -An -tx1 -j "$2" -N "$3" "$1" | tr -d ' \n'))); }

# Print the sample count in the ALS header of a raw or MP4 file, and whether it has a CRC.
header_of() {
    at=$(LC_ALL=C grep -abo ALS "$1" | cut -d: -f1 | while read -r candidate; do
        [ "$(peek "$1" $((candidate + 3)) 5)" != 8000 ] || echo "$candidate"
    done)
    echo "$1: header has $(peek "$1" $((at + 8)) 4) samples, crc_enabled $(($(peek "$1" $((at + 21)) 1) >> 7))"
}

# The four forms of a raw file, by where the unit sizes are.
# shellcheck disable=SC2034 # for the tests
forms='frames.als header.als none.als no-ra.als'
make_forms() {
    encode frames.als
    encode -unit_sizes 0 none.als
    encode -ra_distance 0 no-ra.als

    start=$(unit_at none.als 0)
    {
        head -c "$start" none.als
        for size in $(probe none.als packet=size); do be32 "$size"; done
        tail -c +$((start + 1)) none.als
    } > header.als
    bytes $(($(peek none.als 18 1) | 128)) | poke header.als 18
}

# muted FIRST END...: hash of the source with those ranges of units silent
muted() {
    ffmpeg -i in.wav -f s16le muted.raw
    while [ $# != 0 ]; do
        zeros $((($2 - $1) * 8000)) | poke muted.raw $(($1 * 8000))
        shift 2
    done
    hash_of -f s16le -ar 8000 -ch_layout stereo -i muted.raw
}
