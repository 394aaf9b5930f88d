# shellcheck shell=sh
# Helpers for the tests of alsarchive.
. "$MODULE/tests/scripts/wav/common.sh"

alsarchive() { run alsarchive "$@"; }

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
    ffmpeg "$@" pcm_s8 -ac 1 8.caf
    ffmpeg "$@" pcm_s16le 16.caf
    ffmpeg "$@" pcm_s24be 24.caf
    ffmpeg "$@" pcm_s16be -f caf - | cat > piped.caf
    ffmpeg "$@" pcm_s24be -f s24be audio
    plain_format be 1 3 24 > format
    wrap RIFX format audio > rifx.wav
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

# patch FILE OFFSET TEXT: the file with other bytes there
patch() { head -c "$2" "$1"; printf %s "$3"; tail -c +$(($2 + ${#3} + 1)) "$1"; }

# list [FOLDER]: the files there
list() { find "${1:-.}" ! -type d ! -name log ! -name match | LC_ALL=C sort | sed 's,^\./,,' | paste -s -d ' ' -; }

# refused ARG...: alsarchive ends with status 1; show all that it says
refused() {
    status=0
    alsarchive "$@" 2>&1 || status=$?
    [ $status = 1 ] || die "status $status from $*"
}

no_leftovers() {
    for name in "$@" .alsarchive-*; do
        [ ! -e "$name" ] || die "$name was left behind"
    done
}

# extend FILE MEBIBYTES: add zeros, which take no room on most file systems
extend() { dd if=/dev/null of="$1" bs=1 seek=$(($(size "$1") + ($2 << 20))) 2> /dev/null; }

# named NAME ORIGINAL ARCHIVE: x.als, which is like the archive but stores that name
named() {
    original=$2
    printf %s "$1" > ../name
    tail -c +$(($(grep -abo ocrc "$3" | head -n 1 | cut -d: -f1) + 1)) "$3" | head -c 8 > ../seal
    # shellcheck disable=SC2046 # four numbers
    set -- $(gzip < ../name | tail -c 8 | od -An -N4 -tu1)
    { printf onam; cat ../name; byte 0; byte "$4"; byte "$3"; byte "$2"; byte "$1"; cat ../seal; } > ../data
    ffmpeg -i "$original" -aux_data "$(od -An -v -tx1 ../data | tr -d ' \n')" x.als
}
