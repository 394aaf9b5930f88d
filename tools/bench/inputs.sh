# shellcheck shell=sh disable=SC2154 # run.sh sets the variables
# The benchmark's inputs. PCM files of one format are joined, so that starting
# a program counts for little. ALS, DST and DSD files are taken one by one.
#
# In $work, pcm.list has a line "FORMAT RATE CHANNELS" for each $work/FORMAT-RATE-CHANNELS.raw,
# and als.list and dsd.list have a path on each line.

# probe ENTRY FILE
probe() {
    "$tree/ffprobe" -v quiet -select_streams a:0 -show_entries "$1" -of default=nw=1:nk=1 "$2" | head -n 1
}

# raw_format FILE: the raw format that holds its samples, if any
raw_format() {
    case $(probe stream=sample_fmt "$1")/$(probe stream=bits_per_raw_sample "$1") in
    u8*)                       echo u8 ;;
    s16*)                      echo s16le ;;
    s32*/1[7-9] | s32*/2[0-4]) echo s24le ;;
    s32*)                      echo s32le ;;
    flt*)                      echo f32le ;;
    esac
}

add_pcm() {
    format=$(raw_format "$1")
    [ -n "$format" ] || { warn "leaving out $1: ALS has no such sample format"; return; }
    rate=$(probe stream=sample_rate "$1")
    channels=$(probe stream=channels "$1")
    raw=$work/$format-$rate-$channels.raw
    [ -e "$raw" ] || { echo "$format $rate $channels" >> "$work/pcm.list"; : > "$raw"; }

    bits=${format#?}
    room=$((LENGTH * rate - $(wc -c < "$raw") * 8 / ${bits%le} / channels))
    [ "$room" -le 0 ] ||
        ffmpeg -i "$1" -map 0:a:0 -af "atrim=end_sample=$room" -f "$format" - >> "$raw" || die "cannot decode $1"
}

add_file() {
    case $(probe stream=codec_name "$1") in
    '')          ;;
    als|mp4als)  printf '%s\n' "$1" >> "$work/als.list" ;;
    dst|dsd_*)   printf '%s\n' "$1" >> "$work/dsd.list" ;;
    *)           add_pcm "$1" ;;
    esac
}

# Follow CORPUS, and generate whichever of PCM and DSD it lacks.
gather_inputs() {
    for kind in pcm als dsd; do
        : > "$work/$kind.list"
    done
    rest=${CORPUS:+$CORPUS:}
    while [ -n "$rest" ]; do
        path=$(absolute "${rest%%:*}")
        rest=${rest#*:}
        [ -e "$path" ] || die "CORPUS: $path does not exist"
        find -L "$path" -type f | sort > "$work/found"
        while IFS= read -r file; do
            add_file "$file"
        done < "$work/found"
    done
    [ -z "$CORPUS" ] || grep -q . "$work"/*.list || die "CORPUS: no audio in $CORPUS"

    pcm_origin=''
    if [ ! -s "$work/pcm.list" ]; then
        pcm_origin='generated '
        "$tools/siggen" -t $((LENGTH < 30 ? LENGTH : 30)) music "$work/generated.wav"
        add_pcm "$work/generated.wav"
    fi
    if [ ! -s "$work/dsd.list" ]; then
        "$tools/dsdgen" -n $(((LENGTH < 5 ? LENGTH : 5) * 352800)) "$work/generated.dff"
        add_file "$work/generated.dff"
    fi
}

# describe_pcm FORMAT RATE CHANNELS
describe_pcm() {
    case $1 in
    f32le) depth=float ;;
    *)     depth=${1#?} depth=${depth%le}-bit ;;
    esac
    echo "$pcm_origin$depth $(awk "BEGIN { print $2 / 1000 }") kHz $(describe_channels "$3")"
}

describe_channels() {
    case $1 in
    1) echo mono ;;
    2) echo stereo ;;
    *) echo "$1-channel" ;;
    esac
}
