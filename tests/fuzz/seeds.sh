#!/bin/sh
# Make the fuzz targets' seeds, each target's in a new folder of its name.
# usage: seeds.sh TREE
set -eu
tree=$1

run() {
    program=$tree/$1
    shift
    ${TARGET_EXEC:-} "$program" "$@"
}

# bytes NUMBER...
bytes() {
    # shellcheck disable=SC2059 # the format is the data
    printf "$(printf '\\%03o' "$@")"
}

# seed NAME FILE MODE FLAGS [SEEK_EVERY SEEK_TO PARAM...]: see FuzzControl in fuzz.h
seed() {
    {
        cat "$2"
        bytes "$3" $(($4 / 256)) $(($4 % 256)) "${5:-0}" "${6:-0}" "${7:-0}" "${8:-0}" "${9:-0}" "${10:-0}" 0 0
    } > "$1"
}

convert() {
    run ffmpeg -nostdin -y -v error "$@"
}

# enum FuzzFlags
pipe=1 simd=4 threads=8 info=16 to_mp4=64 ahead=128 units=256 few=512 any=1024 no_clock=2048 manual=4096 fragments=8192

# als_seeds NAME: from work/NAME.als
als_seeds() {
    seed "als_demuxer/$1"        "work/$1.als" 0 0
    seed "als_demuxer/$1-seek"   "work/$1.als" 1 16 2 50
    seed "als_demuxer/$1-remux"  "work/$1.als" 2 1
    seed "als_demuxer/$1-check"  "work/$1.als" 3 $((to_mp4 + any + ahead)) 3 70
    seed "als_decoder/$1"        "work/$1.als" 0 4
    seed "als_parser/$1"         "work/$1.als" 0 0 0 0 100
    seed "als_parser/$1-decode"  "work/$1.als" 1 0 0 0 7
}

# als NAME SIGGEN_ARGUMENTS ENCODER_OPTION...
als() {
    name=$1
    # shellcheck disable=SC2086 # several words
    run tests/tools/siggen $2 work/in.wav
    shift 2
    convert -i work/in.wav -c:a als -frame_length 64 -ra_distance 2 "$@" -bitexact "work/$name.als"
    als_seeds "$name"
}

# dsd NAME DSDGEN_ARGUMENTS MUXER_OPTION...
dsd() {
    name=$1
    # shellcheck disable=SC2086 # several words
    run tests/tools/dsdgen $2 work/in.dff
    shift 2
    convert -i work/in.dff -i work/tags.txt "$@" -map 0 -map_metadata 1 -c copy -bitexact "work/$name"
    seed "dsdiff_demuxer/$name"           "work/$name" 0 0 1 100
    seed "dsdiff_demuxer/$name-decode"    "work/$name" 1 17
    seed "dsdiff_demuxer/$name-to-dsdiff" "work/$name" 2 1
    seed "dsdiff_demuxer/$name-to-dsf"    "work/$name" 3 0
    seed "dsdiff_demuxer/$name-check"     "work/$name" 6 0
}

# dst NAME CHANNELS DSDGEN_ARGUMENT...: one bare frame, and the DSD that is in it
dst() {
    name=$1 channels=$2
    shift 2
    run tests/tools/dsdgen -r 32 -c "$channels" "$@" work/in.dff
    run tests/tools/dsdgen -r 32 -c "$channels" "$@" -f raw work/raw
    convert -i work/in.dff -map 0 -c copy -bsf dsd_to_dst -f data work/frame
    seed "dst_decoder/$name"        work/frame 0 4  0 0 0 $((channels - 1)) 1
    seed "dst_to_dsd/$name"         work/frame 0 4  0 0 0 $((channels - 1)) 1
    seed "dst_to_dsd/$name-planar"  work/raw   0 8  0 0 4 $((channels - 1)) 1
    seed "dsd_to_dst/$name"         work/raw   0 0  0 0 1 $((channels - 1)) 1
    seed "dsd_to_dst/$name-threads" work/raw   0 12 0 0 2 $((channels - 1)) 1 $((3 * channels))
}

# encoder NAME SIGNAL FLAGS FORMAT CHANNELS BITS SAMPLES [OPTION VALUE]...: see encoder.c
encoder() {
    name=$1 control="$2 $3 0 0 $4 $(($5 - 1)) $6" samples=$(($7 - 1))
    shift 7
    {
        bytes $(($# / 2))
        while [ $# -gt 0 ]; do
            bytes "$1" $(($2 / 256)) $(($2 % 256))
            shift 2
        done
        bytes $((samples / 256)) $((samples % 256))
    } > work/settings
    # shellcheck disable=SC2086 # several words
    seed "als_encoder/$name" work/settings $control
}

# archive NAME FLAGS SIGGEN_ARGUMENTS FFMPEG_OPTION...
archive() {
    name=$1 flags=$2
    # shellcheck disable=SC2086 # several words
    run tests/tools/siggen $3 work/in.wav
    shift 3
    convert -i work/in.wav "$@" -bitexact "work/$name"
    seed "alsarchive/$name" "work/$name" 0 "$flags"
    case $name in *.wav|*.w64) seed "wav_demuxer/$name" "work/$name" 0 0 ;; esac
}

# concat NAME FIRST SECOND MODE FLAGS [SEEK_EVERY SEEK_TO]
concat() {
    size=$(wc -c < "work/$2")
    cat "work/$2" "work/$3" > work/both
    seed "concat/$1" work/both "$4" "$5" "${6:-0}" "${7:-0}" $((size / 256)) $((size % 256))
}

# sacd NAME SACDGEN_ARGUMENT...
sacd() {
    name=$1
    shift
    run tests/tools/sacdgen "work/$name" -s 0 -a 0 -l 1 -d 0=Seed "$@" > /dev/null
    seed "sacd_demuxer/$name"           "work/$name" 0 16 1 100
    seed "sacd_demuxer/$name-decode"    "work/$name" 1 0 0 0 1 129 1
    seed "sacd_demuxer/$name-to-dsdiff" "work/$name" 2 2 0 0 2 1
    seed "sacd_demuxer/$name-to-dsf"    "work/$name" 3 0 0 0 0 0 1
}

mkdir als_decoder als_parser als_demuxer als_encoder dst_decoder dsdiff_demuxer dst_to_dsd dsd_to_dst \
    sacd_demuxer concat wav_demuxer alsarchive work

als rice     '-n 300 music' -compression_level 0
als plain    '-n 300 -b 8 -c 1 gaps' -compression_level 1 -ra_distance 0
als nosizes  '-n 300 -b 32 noise' -unit_sizes 0
als tools    '-n 600 -b 24 -r 96000 periodic' -compression_level 8 -frame_length 512 -ra_distance 1 -ltp 1
als mcc      '-n 200 -c 6 correlated' -mcc 1 -bgmc 1 -chan_sort measure
als lowbits  '-n 200 -b 24 lowbits' -block_switching 3
als silence  '-n 999 -c 3 constant'
als rlslms   '-n 200 -c 3 music' -rlslms 1 -rlslms_fallback 0
als float    '-n 200 -b float float-special'
als gain     '-n 200 -b float float-gain'
als mlz      '-n 600 -b float -c 1 float-tiny' -ra_distance 9
for number in $(seq 40); do
    dialect=$([ $((number % 8)) != 0 ] || echo -text)
    run tests/tools/alsgen ${dialect:+"$dialect"} "$number" "work/syntax$number.als" > /dev/null
    [ "$(wc -c < "work/syntax$number.als")" -gt 8000 ] || als_seeds "syntax$number"
done
convert -i work/rice.als -c copy -movflags faststart -bitexact work/rice.mp4
convert -i work/tools.als -c copy -movflags empty_moov -frag_duration 1000 -metadata isrc=Seed -bitexact work/parts.mp4
convert -i work/rice.als -c:a als -frame_length 64 -ra_distance 2 -bitexact -f als - > work/piped.als
seed als_demuxer/threads   work/rice.als  1 8
seed als_demuxer/piped     work/piped.als 1 1
seed als_demuxer/tag       work/piped.als 2 0
seed als_demuxer/fragments work/parts.mp4 1 0 1 100
seed als_demuxer/mp4       work/rice.mp4 1 0 1 100
seed als_demuxer/mp4-remux work/rice.mp4 2 0
seed als_demuxer/to-mp4    work/mcc.als  2 64
seed als_parser/to-mp4     work/plain.als 2 64
seed als_demuxer/units     work/rice.als  3 $((units + ahead + threads + simd))
seed als_demuxer/few       work/rice.als  3 $((ahead + few + threads + no_clock + manual))
seed als_demuxer/to-parts  work/plain.als 3 $((to_mp4 + fragments + units))
seed als_demuxer/mp4-units work/rice.mp4  1 $((units + ahead + threads + info))
seed als_demuxer/mp4-any   work/rice.mp4  1 $((any + manual)) 2 130
seed als_decoder/ahead     work/plain.als 0 $((ahead + threads))

als whole '-n 256 -c 1 -b 8 quiet' -compression_level 0
als short '-n 150 -c 1 -b 8 quiet' -compression_level 0 -ra_distance 1
convert -i work/whole.als -c copy -bitexact work/whole.mp4
concat same    whole.als whole.als 1 $((ahead + threads))
concat other   short.als whole.als 1 0
concat seek    whole.als short.als 1 $ahead 3 150
concat mp4     whole.mp4 short.als 1 $((ahead + few))
concat copy    whole.als whole.mp4 2 0
concat to-mp4  whole.als whole.als 2 $to_mp4

cat > work/tags.txt <<'END'
;FFMETADATA1
title=Seed
artist=Æ
comment=Text
[CHAPTER]
TIMEBASE=1/1000
START=1
END=2
title=One
END
dsd plain.dff   '-c 1 -n 300'
dsd six.dff     '-c 6 -n 20 -r 128'
dsd plain.dsf   '-c 1 -n 300'
dsd silence.dst '-c 2 -n 9408 -t silence'
dsd music.dst   '-c 1 -n 4704'
dsd short.dst   '-c 5 -n 100'
dsd silence.mp4 '-c 1 -n 9408 -t silence' -bsf dsd_to_dst -movflags faststart
convert -f lavfi -i color=s=2x2 -frames 1 -c mjpeg -bitexact -f image2 work/cover.jpg
convert -i work/rice.als -i work/cover.jpg -map 0 -map 1 -c copy -disposition:v attached_pic -metadata:s:v title=Seed \
    -metadata 'artist=A;B' -metadata track=03/9 -metadata BPM=9.5 -metadata publisher=Seed -bitexact work/tagged.m4a
convert -i work/tagged.m4a -c copy -bitexact -f als - > work/tagged.als
seed als_demuxer/tagged-mp4   work/tagged.m4a 0 0
seed als_demuxer/tagged       work/tagged.als 2 0
seed als_demuxer/tagged-piped work/tagged.als 1 1
dsd cover.dff   '-c 1 -n 8' -i work/cover.jpg -map 2 -id3v2_version 4 -metadata date=2004-10 \
    -metadata 'id3v2.4.COMM=\x01deu\xff\xfe\x00\x00\xff\xfea\x00' -metadata 'id3v2.4.TPE1=\x03A\x00B' \
    -metadata 'id3v2.4.CTOC=root\x00\x03\x01ch0\x00' -metadata 'id3v2.4.PRIV+04=\x80secret'
run tests/tools/dsdgen -c 1 -n 4704 work/frame.dff
sacd areas -c 3 -t 9+2 -x "1=$(printf '\223\372')" -i FRZ030400001 -t 20 work/silence.dst -t 1 work/short.dst
sacd music work/music.dst
sacd plain -l 0 work/frame.dff
dst stereo  2 -n 600
dst silence 2 -n 2352 -t silence
dst six     6 -n 100
dst mono    1 -n 2352
concat dsd plain.dff plain.dff 0 0

seed dst_decoder/lanes work/frame 255 $((simd + ahead)) 0 0 0 0 1
seed dst_to_dsd/lanes  work/frame 250 $((simd + threads)) 0 0 0 0 1

level=0 rlslms=1 frame_length=2 ra_distance=3 mcc=11 ltp=12 chan_sort=15 float_compat=19 verify=20
encoder fast     0  36 0 2 0  700 $level 0 $frame_length 128 $ra_distance 2
encoder default  14 36 5 1 24 3000
encoder best     10 4  1 3 20 500 $level 8 $frame_length 256 $verify 1
encoder bytes    6  32 3 2 0  150 $frame_length 32 $ra_distance 0
encoder threads  0  12 4 2 0  700 $frame_length 64 $ra_distance 1
encoder rlslms   0  4  0 2 0  300 $rlslms 1 $frame_length 128
encoder float    16 4  2 2 0  700 $frame_length 256 $ra_distance 2
encoder compat   19 36 6 2 0  700 $frame_length 256 $float_compat 1
encoder small-tools   10 0 1 3 24 100 $frame_length 64 $mcc 1 $ltp 1 $chan_sort 2 $verify 1
encoder small-threads 0  8 4 2 0  100 $frame_length 32 $ra_distance 1 $level 0
encoder small-float   16 0 2 3 0  40  $frame_length 32 $chan_sort 2
encoder small-rlslms  0  0 0 2 0  20  $frame_length 32 $rlslms 1

archive 16.wav   0  '-n 40 music'
archive six.wav  64 '-n 9 -b 24 -c 6 -m 0x3F music' -c:a pcm_s24le -rf64 always
archive f32.w64  0  '-n 20 -b float float-special'  -c:a pcm_f32le
archive 8.aiff   64 '-n 41 -c 1 music'              -c:a pcm_s8 -write_id3v2 1 -metadata title=Seed
archive le.aiff  0  '-n 20 music'                   -c:a pcm_s16le
archive 24.caf   0  '-n 20 -b 24 -c 6 -m 0x3F music' -c:a pcm_s24be -metadata title=Seed
archive bext.wav 64 '-n 20 music'                   -write_bext 1 -metadata description=Seed
{ printf 'RIFX\0\0\0\54WAVEfmt '; bytes 0 0 0 16 0 1 0 1 0 0 31 64 0 0 125 0 0 4 0 24; printf 'data\0\0\0\10abc\0def\0'; } > work/rifx.wav
{ printf 'RIFF\54\0\0\0WAVEfmt '; bytes 16 0 0 0 1 0 1 0 64 31 0 0 0 125 0 0 4 0 24 0; printf 'data\10\0\0\0\0abc\0def'; } > work/24-in-32.wav
seed wav_demuxer/rifx     work/rifx.wav     0 0
seed wav_demuxer/24-in-32 work/24-in-32.wav 0 $pipe
run alsarchive pack work/bext.wav
seed als_demuxer/original work/bext.als 3 0
seed alsarchive/named work/bext.als 1 0
for name in take.wav ../take.wav .profile; do
    printf %s $name > work/name
    seed "alsarchive/name-${#name}${name##*.}" work/name 2 0
done
seed alsarchive/als work/mcc.als  1 0
seed alsarchive/mp4 work/rice.mp4 1 0

rm -r work
