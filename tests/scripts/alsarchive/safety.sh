#!/bin/sh
# Which files alsarchive writes and removes, and which it never does.
# usage: safety.sh TEST
. "$MODULE/tests/scripts/alsarchive/common.sh"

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

lacks_room() (
    ulimit -f 20
    posix || trap '' XFSZ
    fails "$too_large" alsarchive "$@" > message
    sed 's/: [^:]*$//' message
)

test_overwrite() {
    siggen -n 30000 noise in.wav
    echo precious > out.als
    fails exists alsarchive pack in.wav out.als
    mkdir folder.als
    fails regular alsarchive pack --force in.wav folder.als
    lacks_room pack --force in.wav out.als
    lacks_room pack --delete in.wav out.m4a
    lacks_room pack - out.m4a < in.wav
    cat out.als
    alsarchive pack --force in.wav out.als
    fails exists alsarchive unpack out.als in.wav
    lacks_room unpack --delete out.als back.wav
    no_leftovers back.wav out.m4a
    # Names are neither options nor URLs. On Windows they have no colon.
    posix || return 0
    alsarchive unpack -- out.als -pipe:1
    alsarchive pack -- -pipe:1 data:x.als
    alsarchive unpack data:x.als - | cmp - in.wav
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
    # Wine does not know which file this shell has opened; windows.sh uses that of Windows.
    # shellcheck disable=SC2016 # the other shell expands them
    ! posix || fails 'output - is also an input' sh -c '$TARGET_EXEC "$0" pack b.wav - >> b.wav' "$tree/alsarchive" > /dev/null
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

attributes() {
    posix || set -- "$1" -0 # Windows has no modes
    find "$1" -perm "$2" -newer ../before ! -newer ../after | grep .
}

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
    # Wine takes a symbolic link for the file itself.
    if posix; then ln -s moved/b.wav link.wav; else ln moved/b.wav link.wav; fi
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

test_names() {
    make_takes
    alsarchive pack a.wav renamed.als
    if posix; then
        named 'Take: \.wav' a.wav renamed.als
        alsarchive unpack x.als
        rm 'Take: \.wav'
    fi
    # shellcheck disable=SC2016 # text
    for name in 'Take 1; $(ü) %OS%.WAV' ../up.wav /root.wav out/../../up.wav .. . '' - .profile "$(printf '\033[2J/\nx')"; do
        named "$name" a.wav renamed.als
        alsarchive unpack --output-dir out x.als 2>&1
        list out
        rm -r out
    done
    named notes.txt a.wav renamed.als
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

"test_$1"
