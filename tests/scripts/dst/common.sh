# shellcheck shell=sh
# Shared by the tests of the DST codec. Their output never depends on the bytes
# that the encoder chooses.
. "$MODULE/tests/scripts/lib.sh"

# pack IN OUT [FILTER_OPTIONS [FFMPEG_OPTION...]]
pack() {
    from=$1 to=$2 options=${3:-threads=1}
    shift $(($# < 3 ? 2 : 3))
    ffmpeg "$@" -i "$from" -map 0:a -c copy -bsf:a "dsd_to_dst=$options" -bitexact "$to"
}

# dsd_md5 THREADS INPUT_OPTIONS... -i FILE: MD5 of the DSD, after any complaints
dsd_md5() {
    threads=$1
    shift
    audio_md5 copy "$@" -bsf:a "dst_to_dsd=threads=$threads" 2>&1
}

pcm_md5()  { audio_md5 pcm_f32le "$@" 2>&1; }
file_md5() { ffmpeg -f u8 -i "$1" -c copy -f md5 -; }

# equal WHAT A B: like same, but silent
equal() { same "$@" > /dev/null; }

# count NAME: a figure from the report of dstrules
count() { sed -n "s/^$1: //p" report; }

# lawful FILE: it breaks no rule for encoders, and a second decoder agrees with ours
lawful() {
    run tests/tools/dstrules "$1" decoded.raw > report
    ! grep broken report >&2 || die "$1 breaks a rule"
    equal "$1 by the rules" "$(file_md5 decoded.raw)" "$(dsd_md5 1 -i "$1")"
}

# Each is the value of -cpuflags, then a number of threads. Only x86 knows AVX-512.
settings='0:1 +0:3'
if ffmpeg -cpuflags -avx512icl -version > /dev/null 2>&1; then
    settings="$settings -avx512icl:2"
fi

# decodes FILE DSD_MD5 PCM_MD5: in every setting
decodes() {
    for setting in $settings; do
        equal "$1 to DSD with $setting" "$2" "$(dsd_md5 "${setting#*:}" -cpuflags "${setting%:*}" -i "$1")"
        equal "$1 to PCM with $setting" "$3" \
            "$(pcm_md5 -cpuflags "${setting%:*}" -threads "${setting#*:}" -i "$1")"
    done
}
