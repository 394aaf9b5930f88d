#!/bin/sh
# Grafting twice changes nothing, and a lost anchor stops it.
. "$MODULE/tests/scripts/lib.sh"

# Of FFmpeg, the graft needs only the files that it edits.
pristine() {
    rm -rf host
    cp -R "$tree/.original" host
    cp "$tree/RELEASE" host
}

graft() {
    "$MODULE/ffbuild/graft.sh" host
}

pristine
graft
cmp host/libavcodec/allcodecs.c "$tree/libavcodec/allcodecs.c"
find host -type f -exec touch -t 200001010000 {} +
touch -t 200101010000 mark
graft
echo "files that a second run wrote: $(find host -type f -newer mark | grep -c . || :)"

pristine
grep -v ff_dst_decoder "$tree/.original/libavcodec/allcodecs.c" > host/libavcodec/allcodecs.c
fails anchor graft

pristine
mkdir host/libavformat/dsd
touch host/libavformat/dsd/dsfenc.c
fails replace graft
