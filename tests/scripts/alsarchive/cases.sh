#!/bin/sh
# Tests of alsarchive.
# usage: cases.sh TEST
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
    mkdir folder.als
    fails regular alsarchive pack --force in.wav folder.als
    (
        ulimit -f 20
        fails 'too large' alsarchive pack --force in.wav out.als
        fails 'too large' alsarchive pack --delete in.wav out.m4a
        fails 'too large' alsarchive pack - out.m4a < in.wav
    )
    cat out.als
    alsarchive pack --force in.wav out.als
    fails exists alsarchive unpack out.als in.wav
    (
        ulimit -f 20
        fails 'too large' alsarchive unpack --delete out.als back.wav
    )
    no_leftovers back.wav out.m4a
    # Names are neither options nor URLs.
    alsarchive unpack -- out.als -pipe:1
    alsarchive pack -- -pipe:1 data:x.als
    alsarchive unpack data:x.als - | cmp - in.wav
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
    ffmpeg -i good.als -c copy -frames:a 1 cut.als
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

# Takes that differ, with a copy of each in kept/.
make_takes() {
    mkdir kept work
    for seed in 1 2 3; do
        siggen -n 2000 -s $seed music kept/$seed.wav
    done
    ffmpeg -i kept/3.wav kept/3.aiff
    cd work
    cp ../kept/1.wav a.wav
    cp ../kept/2.wav b.wav
}

holds() { alsarchive unpack "$1" - | cmp - "../kept/$2"; }

test_many() {
    make_takes
    alsarchive pack -f ./*.wav
    cmp b.wav ../kept/2.wav
    alsarchive unpack -f --output-dir new/folder a.als b.als
    cmp a.wav new/folder/a.wav
    cmp b.wav new/folder/b.wav
    rm -r new ./*.wav
    alsarchive unpack -f ./*.als
    holds b.als 2.wav
    list

    echo "A bad file stops nothing else."
    rm ./*.als
    echo text > notes.txt
    refused pack -f a.wav notes.txt
    refused pack absent.wav notes.txt b.wav
    refused unpack -f a.als notes.txt
    cat notes.txt
    list

    echo "Content counts as well as the name."
    cp b.wav take.1
    cp b.als copy
    : > empty
    alsarchive pack -f a.wav take.1
    alsarchive unpack -f a.als copy
    alsarchive pack -f a.wav empty
    alsarchive pack a.wav new.bin
    holds take.1.als 2.wav
    holds copy 2.wav
    holds empty 1.wav
    holds new.bin 1.wav
}

test_guards() {
    make_takes
    echo "Two inputs with one output, in one run and in two."
    cp ../kept/3.aiff a.aiff
    refused pack -f --delete a.wav a.aiff
    refused pack -f --delete a.aiff
    holds a.als 1.wav
    mkdir other
    cp ../kept/3.wav other/b.wav
    refused pack -f --output-dir . b.wav other/b.wav
    holds b.als 2.wav
    alsarchive pack other/b.wav
    refused unpack -f --output-dir out b.als other/b.als
    cmp out/b.wav ../kept/2.wav

    echo "An output that is an input, under any name."
    refused pack -f b.wav b.als a.als
    rm b.als
    ln -s b.wav b.als
    refused pack -f b.wav
    rm b.als
    ln b.wav b.als
    refused pack -f b.wav
    status=0
    # shellcheck disable=SC2094 # the mistake that is tested
    { alsarchive pack b.wav - >> b.wav; } 2>&1 || status=$?
    [ $status = 1 ]
    cmp b.wav ../kept/2.wav

    echo "Names that belie their content."
    rm b.als
    cp ../kept/1.wav b.als
    refused pack -f b.wav
    cp a.als a.wav
    refused unpack -f a.als
    refused unpack -f a.wav
    cmp a.als a.wav

    echo "A link at the output is replaced, not followed."
    rm a.wav
    ln -s other/b.wav a.wav
    refused unpack a.als
    alsarchive unpack -f a.als
    cmp other/b.wav ../kept/3.wav
    cmp a.wav ../kept/1.wav
}

attributes() { find "$1" -perm "$2" -newer ../before ! -newer ../after | grep .; }

test_delete() {
    make_takes
    touch -t 200109090145 ../before
    touch -t 200109090146 a.wav ../after
    chmod 640 a.wav
    echo text > notes.wav
    refused pack --delete --output-dir moved a.wav notes.wav b.wav
    list
    attributes moved/a.als 640
    alsarchive unpack --delete moved/a.als moved/b.als
    list
    attributes moved/a.wav 640
    cmp moved/a.wav ../kept/1.wav

    ffmpeg -i moved/a.wav -c:a als -metadata title=Take tagged.m4a
    refused unpack --delete tagged.m4a
    ln -s moved/b.wav link.wav
    alsarchive pack --delete link.wav link.m4a
    holds link.m4a 2.wav
    list
}

# meanwhile COMMAND: run it while pack --delete has its files open. A full pipe
# holds the program at its warning about RLS-LMS.
meanwhile() {
    cp ../kept/1.wav a.wav
    touch -t 200109090146 a.wav
    exec 3<> ../pipe
    exec 4< ../pipe
    dd if=/dev/zero of=../pipe bs=4096 oflag=nonblock 2> /dev/null || :
    $TARGET_EXEC "$tree/alsarchive" pack -z 1 --delete a.wav 2>&3 &
    exec 3>&-
    until [ -e "$(echo .alsarchive-*)" ]; do
        kill -0 $!
        sleep 0.02
    done
    eval "$1"
    tr -d '\0' <&4 | grep -v RLS-LMS
    wait $! || list
    rm a.*
}

test_races() {
    make_takes
    mkfifo ../pipe
    meanwhile 'printf 1234 >> a.wav'
    meanwhile 'touch a.wav'
    meanwhile 'echo new > new; mv new a.wav'
    meanwhile 'echo precious > a.als'
    # Only the comparison can see a change that keeps the size and the date.
    meanwhile 'printf x | dd of=a.wav bs=1 seek=4 conv=notrunc 2> /dev/null; touch -t 200109090146 a.wav'
}

# named NAME: x.als, which stores that name
named() {
    printf %s "$1" > ../name
    # shellcheck disable=SC2046 # four numbers
    set -- $(gzip < ../name | tail -c 8 | od -An -N4 -tu1)
    { printf onam; cat ../name; byte 0; byte "$4"; byte "$3"; byte "$2"; byte "$1"; cat ../seal; } > ../aux
    ffmpeg -i ../kept/1.wav -aux_data "$(od -An -v -tx1 ../aux | tr -d ' \n')" x.als
}

test_names() {
    make_takes
    alsarchive pack a.wav renamed.als
    tail -c +$(($(grep -abo ocrc renamed.als | head -n 1 | cut -d: -f1) + 1)) renamed.als | head -c 8 > ../seal
    # shellcheck disable=SC2016 # text
    for name in 'Take 1: $(ü) \.WAV' ../up.wav /root.wav out/../../up.wav .. . '' - .profile "$(printf '\033[2J/\nx')"; do
        named "$name"
        alsarchive unpack --output-dir out x.als 2>&1
        list out
        rm -r out
    done
    named notes.txt
    echo precious > notes.txt
    refused unpack -f x.als
    cat notes.txt

    echo "Without a name that can be trusted, the archive's own serves."
    patch renamed.als $(($(grep -abo onam renamed.als | head -n 1 | cut -d: -f1) + 4)) c > damaged.als
    refused verify damaged.als
    alsarchive pack -s frame_length=512 -s ra_distance=1 b.wav
    ffmpeg -i b.als -c copy -frames:a 1 cut.als
    alsarchive pack - piped.m4a < ../kept/3.aiff
    alsarchive pack - take.wav.als < b.wav
    alsarchive unpack --output-dir out renamed.als damaged.als cut.als piped.m4a take.wav.als 2>&1
    list out
    cp ../kept/1.wav chan5.1
    alsarchive pack chan5.1
    alsarchive info chan5.1.als | grep -E '^(name|channels)'
    list .. | tr ' ' '\n' | grep -v '^../work' | paste -s -d ' ' -
}

# shellcheck disable=SC2002 # pipes
test_pipes() {
    make_takes
    cat ../kept/3.aiff | alsarchive pack - - | tee piped.als | alsarchive unpack - - | cmp - ../kept/3.aiff
    alsarchive pack - < a.wav | alsarchive unpack - | cmp - ../kept/1.wav
    alsarchive pack a.wav a.m4a
    cat a.m4a | alsarchive unpack - back.wav
    cmp a.wav back.wav
    cat piped.als | alsarchive verify -
    summary piped.als
    head -c 1000 piped.als | refused unpack - short.wav > /dev/null
    list
}

tags() {
    ffprobe -show_entries format_tags -of default=nw=1 "$@" | sed -e '/_brand\|minor_version\|encoder=/d' -e 's/^TAG://' |
        LC_ALL=C sort | paste -s -d ' ' -
}

# A BWF file with tags before the audio, and iXML and more tags after it.
make_take() {
    siggen -n 3000 music in.wav
    ffmpeg -i in.wav -bitexact -write_bext 1 -metadata description=Scene -metadata origination_time=12:40:07 \
        -metadata time_reference=48000 -metadata title=Take take.wav
    { chunk iXML 10; printf '<BWFXML/>\0'; chunk LIST 16; printf INFO; chunk IART 4; printf 'Zo\353\0'; } >> take.wav
}

test_tags() {
    make_take
    for packed in take.als take.m4a; do
        alsarchive pack take.wav $packed
        echo "$packed: $(tags $packed)"
    done
    echo "In MP4's own boxes: $(tags -format_whitelist mp4 take.m4a)"
    ffmpeg -i take.m4a -c copy -metadata title=Renamed renamed.m4a
    { printf 'ID3\3\0\0\0\0\0\22TIT2\0\0\0\10\0\0\0Renamed'; cat take.als; } > renamed.als
    for file in renamed.m4a renamed.als; do
        echo "$file: $(tags $file)"
    done

    siggen -c 6 -m 0x3F -n 500 music 5.1.wav
    for file in 5.1.aiff 5.1.caf; do
        ffmpeg -i 5.1.wav -bitexact -metadata title=Six $file
        alsarchive pack $file $file.als
        echo "$file: $(tags $file.als)"
        same layout "$(field $file.als channel_layout | grep 5.1)" "$(field $file channel_layout)"
    done

    # FFmpeg's reader refuses the one, and would search the other's audio for chunks.
    { cat in.wav; chunk LIST 2; printf xx; chunk junk 0; } > odd.wav
    { wave 0 2 4 16; chunk bext 0; chunk data 4; } > stale.wav
    extend stale.wav 2
    for file in odd stale; do
        alsarchive pack -l 0 $file.wav
        alsarchive verify $file.als 2>&1
        field $file.als duration_ts 2> /dev/null
    done
}

test_broadcast() {
    make_take
    for file in plain.als plain.m4a; do
        warn -i take.wav -c:a als $file 2>&1 | sed 's/^\[[^]]*\] //'
        exact take.wav $file
    done
    tags plain.m4a
    # shellcheck disable=SC2002 # a pipe
    cat take.wav | logs broadcast warn -i pipe: piped.als
    logs broadcast warn -i take.wav -filter_complex volume=2 filtered.als
    ffmpeg -i in.wav -rf64 always adm.wav
    { chunk axml 2; printf '<>'; } >> adm.wav
    logs broadcast warn -i adm.wav adm.als
    alsarchive pack take.wav
    logs broadcast warn -i take.als take.flac
    echo "Nothing is lost, or nothing of ours is used:"
    warn -i take.als -c copy copy.m4a 2>&1
    warn -i plain.m4a back.flac 2>&1
    warn -i in.wav in.als 2>&1
    warn -i take.wav stock.flac 2>&1
}

# each_container FUNCTION: call it with a file name and the options for that file
each_container() {
    fragments='-movflags empty_moov -frag_duration 100000'
    $1 plain.m4a plain.m4a
    # shellcheck disable=SC2086 # several words
    $1 fragments.mp4 $fragments fragments.mp4
    # shellcheck disable=SC2086
    $1 piped.mp4 $fragments -f mp4 -
}

# What is left fails verify, yet plays, and can be made a file that passes.
check_unfinished() {
    [ -e "$1" ] || mv stdout "$1"
    refused verify "$1"
    ffmpeg -i "$1" -f s16le played
    [ -s played ] && head -c "$(size played)" in.raw | cmp - played
    ffmpeg -i "$1" -c copy kept.als
    alsarchive verify -q kept.als
    rm "$1"
}

fail_midway() {
    file=$1
    shift
    { ffmpeg -xerror -i cut.flac -c:a als "$@" 2> /dev/null || echo failed > status; } | cat > stdout
    rm status
    check_unfinished "$file"
}

interrupt_midway() {
    file=$1
    shift
    cat < from-ffmpeg > stdout &
    $TARGET_EXEC "$tree/ffmpeg" -nostdin -v quiet -probesize 32 -f s16le -ar 44100 -ac 2 -i - -c:a als "$@" \
        < to-ffmpeg > from-ffmpeg &
    # This is far more than the pipe and ffmpeg's queues hold.
    { cat in.raw; kill $!; } > to-ffmpeg
    wait
    check_unfinished "$file"
}

test_unfinished() {
    siggen -raw -n 1000000 quiet in.raw
    ffmpeg -f s16le -ar 44100 -ac 2 -i in.raw -t 2 -compression_level 0 in.flac
    patch in.flac $(($(size in.flac) * 3 / 4)) "$(printf %04000d 0)" > cut.flac
    each_container fail_midway
    mkfifo to-ffmpeg from-ffmpeg
    each_container interrupt_midway
}

test_options() {
    siggen -c 3 -m 7 -n 30000 music in.wav
    alsarchive pack --level=0 in.wav 0.als
    alsarchive pack in.wav 8.als -l8 --check --threads 2
    alsarchive pack --best in.wav best.als
    cmp best.als 8.als
    within 'level 8 against 0' "$(size 8.als)" 99 "$(size 0.als)"
    logs warning alsarchive pack -z 1 in.wav rlslms.als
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
