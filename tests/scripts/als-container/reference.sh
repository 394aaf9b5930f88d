#!/bin/sh
# The reference decoder plays our copies, and we play the reference's files.
. "$MODULE/tests/scripts/als-container/common.sh"

# restores FILE ORIGINAL
restores() {
    "$MP4ALS" -x -MP4 "$1" restored > /dev/null
    cmp restored "$2"
    echo "$1: restored"
}

for options in '-r2 -u0' '-r2 -u1' '-r2 -u2' -r0; do
    # shellcheck disable=SC2086 # two words
    "$MP4ALS" $options in.wav theirs.als
    # shellcheck disable=SC2086
    "$MP4ALS" ${options% -u2} in.wav theirs.mp4
    exact theirs.als
    for copy in copy.mp4 copy.m4a; do
        ffmpeg -i theirs.als -c copy $copy
        restores $copy in.wav
    done
    ffmpeg -i theirs.mp4 -c copy copy.als
    "$MP4ALS" -x copy.als restored.wav
    cmp restored.wav in.wav
done

# Tags and a cover after the audio do not disturb it.
ffmpeg -f lavfi -i testsrc=s=32x32 -frames:v 1 cover.jpg
ffmpeg -i theirs.als -i cover.jpg -map 0 -map 1 -c copy -metadata title=Song tagged.als
grep -aq 'Cover Art' tagged.als || die "no cover was written"
"$MP4ALS" -x tagged.als restored.wav
cmp restored.wav in.wav

# Wave64 keeps its header in an oafi box.
ffmpeg -i in.wav -bitexact in.w64
"$MP4ALS" in.w64 theirs.mp4
ffmpeg -i theirs.mp4 -c copy oafi.mp4
restores oafi.mp4 in.w64

# A cut restores to a file of true sizes. Status 2 says that there was no CRC.
for format in wav aiff w64; do
    ffmpeg -i in.wav -bitexact whole.$format
    ffmpeg -i in.wav -bitexact -af atrim=end_sample=8192 wanted.$format
    "$MP4ALS" -n1024 -r-1 whole.$format theirs.als
    for cut in cut.als cut.mp4; do
        ffmpeg -i theirs.als -c copy -frames:a 8 $cut
        "$MP4ALS" -x $cut restored > /dev/null 2>&1 || [ $? = 2 ]
        cmp restored wanted.$format
        echo "$cut: restored as $format"
    done
done
