# shellcheck shell=sh
# For the tests of the DSD containers: building and patching files byte by byte.
. "$MODULE/tests/scripts/lib.sh"

LC_ALL=C
export LC_ALL

dsdgen() { run tests/tools/dsdgen "$@"; }

# dsd_md5 INPUT_OPTIONS... -i FILE: MD5 of the interleaved DSD
dsd_md5() { ffmpeg "$@" -map 0:a:0 -c copy -bsf:a dst_to_dsd -f md5 -; }

raw_md5() { echo "MD5=$(md5sum | cut -c-32)"; }

# remux IN [OPTIONS...] OUT
remux() {
    input=$1
    shift
    ffmpeg -i "$input" -c copy -fflags +bitexact "$@"
}

# piped FILE COMMAND...: run the command with the file on a pipe
piped() {
    input=$1
    shift
    { cat "$input" || :; } 2> /dev/null | "$@"
}

size_of() { echo $(($(wc -c < "$1"))); }

# be BYTES VALUE...: big-endian numbers
be() {
    width=$1
    shift
    for value do
        bit=$((8 * width))
        while [ $((bit -= 8)) -ge 0 ]; do
            byte=$((value >> bit & 255))
            printf '%b' "\\0$((byte >> 6))$((byte >> 3 & 7))$((byte & 7))"
        done
    done
}

# sized COMMAND...: run the command with the size of standard input, then copy that input.
# The same command must not be nested in itself.
sized() {
    cat > "input of $*"
    size=$(wc -c < "input of $*")
    "$@" $((size))
    cat "input of $*"
}

chunk_header() { printf %s "$1"; be 8 "$2"; }
frame_header() { printf %s "$1"; be 4 "$2"; be 2 0; }
id3_header()   { printf ID3; be 1 3 0 0 $(($1 >> 21)) $(($1 >> 14 & 127)) $(($1 >> 7 & 127)) $(($1 & 127)); }

# These wrap standard input: in a DSDIFF chunk, an ID3v2.3 frame, an ID3 chunk.
chunk()     { sized chunk_header "$1"; [ $((size & 1)) = 0 ] || be 1 0; }
id3_frame() { sized frame_header "$1"; }
id3_chunk() { sized id3_header | chunk 'ID3 '; }

# Text arguments may hold escapes such as \0351.
counted()  { printf %b "$1" | sized be 4; }
id3_text() { printf '\0%b' "$2" | id3_frame "$1"; }

# comment TYPE REFERENCE TEXT; the text's length must be even
comment() { be 2 2024; be 1 5 17 9 30; be 2 "$1" "$2"; counted "$3"; }

# marker TYPE SECONDS SAMPLES OFFSET TEXT
marker() { { be 2 0; be 1 0 "$2"; be 4 "$3" "$4"; be 2 "$1" 0 0; counted "$5"; } | chunk MARK; }

# form CODING RATE CHANNEL_IDS [FILE_OF_PROPERTIES]: a file around the chunks on standard input
form() {
    cat > chunks
    more=0
    [ $# = 3 ] || more=$(size_of "$4")
    properties=$((52 + ${#3} + more))
    chunk_header FRM8 $((32 + properties + $(wc -c < chunks)))
    printf 'DSD '
    chunk_header FVER 4;              be 4 $((0x01050000))
    chunk_header PROP $properties;    printf 'SND '
    chunk_header 'FS  ' 4;            be 4 "$2"
    chunk_header CHNL $((2 + ${#3})); be 2 $((${#3} / 4)); printf %s "$3"
    chunk_header CMPR 6;              printf '%s\0\0' "$1"
    cat "${4:-/dev/null}" chunks
}

# offset_of FILE ID [N]: the position of the first or Nth occurrence
offset_of() { grep -abo -e "$2" "$1" | sed -n "${3:-1}s/:.*//p"; }
count_of()  { echo $(($(grep -ao -e "$2" "$1" | wc -l))); }

# poke FILE OFFSET: overwrite with standard input
poke() { dd of="$1" bs=1 seek="$2" conv=notrunc 2> /dev/null; }

# bytes FILE OFFSET COUNT
bytes() { tail -c +$(($2 + 1)) "$1" | head -c "$3"; }
hex()   { od -An -v -tx1; }

# repeat LOG2 FILE: double the file that many times
repeat() {
    for _ in $(seq "$1"); do
        cat "$2" "$2" > doubled
        mv doubled "$2"
    done
}

cover() { ffmpeg -f lavfi -i "color=$1:s=16x16" -frames:v 1 -c:v mjpeg -f image2 -update 1 "$2"; }

# describe OPTIONS... FILE: streams, chapters and tags
describe() {
    ffprobe -show_entries stream=codec_name,sample_rate,channels,channel_layout "$@" \
        -show_entries stream_tags:format=format_name:format_tags:chapter=start_time,end_time:chapter_tags \
        -of flat=h=0 | sed 's/\.tags\././'
}

duration() { ffprobe -select_streams a -show_entries stream=duration_ts -of csv=p=0 "$@"; }
