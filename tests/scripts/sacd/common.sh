# shellcheck shell=sh
# For the tests of SACD images and of tracks.
. "$MODULE/tests/scripts/dsd-container/common.sh"

FRAME=4704

# sacdgen IMAGE ARG...: with a short lead-in; the frames' sectors are left in the file map
sacdgen() {
    image=$1
    shift
    run tests/tools/sacdgen "$image" -l 3 "$@" > map
}

# sound NAME CHANNELS FRAMES: NAME.dff, and the same as DST in NAME.dst
sound() {
    dsdgen -c "$2" -n $(($3 * FRAME)) -s "$2" "$1.dff"
    remux "$1.dff" "$1.dst"
}

# mixed_sound: mixed.dst, 20 stereo frames of which some share a sector and some are not coded
mixed_sound() {
    for part in music:6 silence:8 noise:2 music:4; do
        dsdgen -t ${part%:*} -s ${part#*:} -n $((${part#*:} * FRAME)) -f raw -
    done | chunk 'DSD ' | form 'DSD ' 2822400 SLFTSRGT > mixed.dff
    remux mixed.dff mixed.dst
}

# raw_dsd INPUT_OPTIONS... -i FILE
raw_dsd() { ffmpeg "$@" -map 0:a:0 -c copy -bsf:a dst_to_dsd -f data -; }

# packets OPTIONS... FILE: the time and a hash of each
packets() { ffprobe -show_data_hash adler32 -show_entries packet=pts,data_hash -of csv=p=0 "$@" | grep . | cut -d , -f 1,2; }

# duration OPTIONS... FILE: of each stream; ffprobe also lists them under their programs
duration() { ffprobe -show_entries stream=duration_ts -of flat "$@" | sed -n 's/^streams.*=//p' | paste -s -d ' ' -; }

tags() { ffprobe -show_entries format_tags:chapter=id -of default=nw=1 "$@" | sed 's/^TAG://' | sort; }

# first_sector CHANNELS FRAME, last_sector CHANNELS FRAME: in the latest image
first_sector() { awk -v key="$1 $2" '$1 " " $2 == key { print $3 }' map; }
last_sector()  { awk -v key="$1 $2" '$1 " " $2 == key { print $4 }' map; }
