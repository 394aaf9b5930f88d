#!/bin/sh
# The demo, on a user's PCM and DSD files. Figures and kernels vary, so they are masked.
. "$MODULE/tests/scripts/lib.sh"

demo() {
    "$MODULE/tools/demo.sh" "$tree" out "$@"
}

run tests/tools/siggen -b 24 music song.wav
ffmpeg -i song.wav "my song.flac"
run tests/tools/dsdgen track.dff

for input in "my song.flac" track.dff; do
    demo "$input" > output
    sed -e '/^Kernels in use/q' -e 's/MD5=[0-9a-f]\{32\}/HASH/' -e 's/[0-9][0-9.]*/N/g' output
done

echo text > text.flac
fails 'not a file' demo absent.flac > /dev/null
fails '^error: ' demo text.flac > /dev/null
