#!/bin/sh
# alsarchive with the names, the shell and the locks of Windows.
. "$MODULE/tests/scripts/alsarchive/common.sh"

siggen -n 2000 music in.wav
mkdir work
cd work

echo "Wildcards are expanded, and names may lie outside any one code page."
for name in 'Dvořák 日本 🎵' plain; do
    cp ../in.wav "$name.wav"
done
alsarchive pack --delete '*.wav'
alsarchive verify 'D*.als'
alsarchive unpack --output-dir 'Ωμέγα\new' '.\*.als'
cmp ../in.wav Ωμέγα/new/D*.wav
list
refused verify '*.m4a'
rm -r Ωμέγα D*

echo "A path may be longer than MAX_PATH."
deep=$(printf '%0100d/%0100d/%0100d' 1 2 3)
alsarchive unpack --output-dir "$deep" plain.als
alsarchive pack --delete "$deep/plain.wav"
cmp plain.als "$deep/plain.als"
rm -r "${deep%%/*}"

echo "A file is known in another case, and an input cannot be written to meanwhile."
cp ../in.wav take.wav
refused unpack -f --output-dir . plain.als '.\PLAIN.ALS'
cp "$tree/alsarchive.exe" ..
! $TARGET_EXEC cmd /c '..\alsarchive.exe pack take.wav - >> take.wav' 2> /dev/null || die "appended to the input"
cmp ../in.wav take.wav

echo "A stored name is never a device, a drive, a stream or a path."
for name in '..\up.wav' 'C:up.wav' 'take.wav:stream' NUL 'con.wav' 'COM1 .wav' 'LPT².wav' 'a.wav.' 'a.wav ' 'a?.wav' \
            console.wav com10.wav; do
    named "$name" ../in.wav plain.als
    alsarchive unpack --output-dir out x.als 2>&1
    list out
    rm -r out
done
