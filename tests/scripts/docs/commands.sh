#!/bin/sh
# Run the commands of the README or of the recipes, as they stand there, on
# generated files. None may fail or log an error, and none may change the audio.
# usage: commands.sh readme|recipes
. "$MODULE/tests/scripts/lib.sh"

# run_page FILE: every block of shell, but for the commands that build and test
run_page() {
    mkdir build
    for name in ffmpeg ffprobe alsarchive; do
        quiet='-v error'
        [ $name != alsarchive ] || quiet=''
        printf '#!/bin/sh\nexec %s "%s" %s "$@"\n' "$TARGET_EXEC" "$tree/$name" "$quiet" > build/$name
        chmod +x build/$name
    done
    # shellcheck disable=SC2016 # Markdown
    sed -n '/^```sh$/,/^```$/p' "$MODULE/$1" | grep -vE '^(```|make )' > commands
    HOME=$PWD PATH=$PWD/build:$PATH sh -e commands < /dev/null > output 2> errors || die "failed: $(cat errors)"
    [ ! -s errors ] || die "errors were logged: $(cat errors)"
}

# A login for GNU parallel whose ssh runs each command here, in another folder.
# Like sshd it sets SHELL, without which parallel runs nothing.
mock_machine() {
    mkdir remote
    # shellcheck disable=SC2016 # the mock expands them
    printf '#!/bin/sh\nshift\n[ "$1" != -- ] || shift\ncd remote && SHELL=/bin/sh exec sh -c "$*"\n' > mock-ssh
    chmod +x mock-ssh
    echo '1/./mock-ssh remote' > hosts
}

# song FILE SEED: a FLAC file with a title and two pictures
song() {
    run tests/tools/siggen -n 20000 -s "$2" music - |
        ffmpeg -i - -i cover.jpg -i back.png -map 0 -map 1 -map 2 -c:v copy -disposition:v attached_pic \
            -metadata title=Song "$1"
}

# library_step N: that block of the recipe for a library fails, and names the files at fault
library_step() {
    awk -v wanted="$1" '/^```/ { inside = $0 == "```sh" && ++count == wanted; next } inside' "$MODULE/docs/recipes.md" > step
    ! HOME=$PWD PATH=$PWD/build:$PATH sh step < /dev/null > output 2> errors || die "step $1 should have failed"
    LC_ALL=C sort output
}

# Nothing may pass for a good copy that is not one.
bad_library() {
    rm -r music
    mkdir music
    song music/good.flac 1
    last_frame=$(ffprobe -select_streams a -show_entries packet=pos -of csv=p=0 music/good.flac | tail -n 1)
    head -c "$last_frame" music/good.flac > music/truncated.flac
    # Only the frame's checksum shows this.
    { head -c $(($(wc -c < music/good.flac) - 2)) music/good.flac; printf no; } > music/damaged.flac
    cp music/good.flac music/taken.flac
    ffmpeg -i music/good.flac -map 0:a -map 0:v:0 -c:a als music/taken.m4a
    library_step 1
    library_step 2
    find music -name '*.m4a' | LC_ALL=C sort
}

same_pcm() { same "$1" "$(audio_md5 pcm_s32le -i "$1")" "$(audio_md5 pcm_s32le -i "$2")"; }
dsd_md5()  { audio_md5 copy -i "$1" -bsf:a dst_to_dsd; }
same_dsd() { same "$1" "$(dsd_md5 "$1")" "$(dsd_md5 plain.dff)"; }
describe() { ffprobe -show_entries stream=codec_name:format_tags=title -of default=nw=1:nk=1 "$1" | paste -s -d ' ' -; }

ffmpeg -f lavfi -i testsrc=s=32x32 -frames:v 1 cover.jpg
ffmpeg -i cover.jpg back.png
run tests/tools/siggen -n 20000 -b 24 music take.wav
run tests/tools/dsdgen plain.dff
ffmpeg -i plain.dff -c copy -bsf:a dsd_to_dst rip.dff

# The titles are what a shell, a file system or ffmpeg could take for something else; none; and one too long.
disc() {
    run tests/tools/dsdgen -c 5 -n 4704 five.dff
    ffmpeg -i five.dff five.dst
    # shellcheck disable=SC2016
    run tests/tools/sacdgen disc.iso -l 2 -d 0=Album \
        -t 150+3 -x "1=$(printf '%s\nz' '-a/../b: $(touch x) `y` "100%d" \ *')" -t 4 \
        -t 2+1 -x "1=x$(printf %0150d 0 | LC_ALL=C tr 0 '\351')" rip.dff -t 2 -x 1=Five -t 1 five.dst > /dev/null
}

# joins_to TYPE ALBUM OPTION...: with these options, the tracks of that type give what the album does
joins_to() {
    type=$1 album=$2
    shift 2
    ffmpeg -i "$album" "$@" - > whole
    for file in 0[1-9]*."$type"; do
        ffmpeg -i "./$file" "$@" -
    done | cmp - whole
    printf '%s\n' 0[1-9]*."$type" | LC_ALL=C sed 's/\([^ -~][^ -~]\)\{99\}\./(99 characters)./'
}

case $1 in
readme)
    song song.flac 1
    disc
    run_page README.md
    same 02.dsf "$(dsd_md5 02.dsf)" "$(audio_md5 copy -area stereo -track 2 -i disc.iso -bsf:a dst_to_dsd)"
    same_pcm song.m4a song.flac
    same_pcm back.flac song.flac
    same_pcm take.als take.wav
    same_dsd rip.dsf
    same_dsd small.dst
    cmp take.wav restored.wav
    for file in song.m4a back.flac rip.dsf small.dst; do
        describe $file
    done
    ;;
recipes)
    mkdir -p "music/An artist's album" shared masters
    song "music/An artist's album/01 One.flac" 1
    song "music/02 Two.flac" 2
    cp "music/02 Two.flac" shared
    cp take.wav masters
    mock_machine
    disc
    run_page docs/recipes.md
    ffmpeg -area stereo -i disc.iso album.dsf -ar 88200 -sample_fmt s32 -bits_per_raw_sample 24 album.flac
    joins_to dsf  album.dsf  -c copy -bsf:a dst_to_dsd -map 0:a -f data
    joins_to dst  disc.iso   -c copy -map 0:a:0 -f data
    joins_to flac album.flac -f s24le
    describe ./01*.flac
    for file in "music/An artist's album/01 One" "music/02 Two" "shared/02 Two"; do
        same_pcm "$file.m4a" "$file.flac"
        describe "$file.m4a"
    done
    same_dsd rip.dsf
    same_dsd small.dst
    same_pcm rip.m4a rip.flac
    ffprobe -show_entries stream=sample_rate,bits_per_raw_sample -of csv=p=0 rip.flac
    cmp masters/take.wav restored.wav
    [ -z "$(find remote -type f)" ] || die "files were left on the other machine"
    ! grep DIFFERENT output || die "a comparison failed"
    bad_library
    ;;
esac
