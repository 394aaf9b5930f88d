#!/bin/sh
# The examples build against the installed libraries with pkg-config. They name
# no decoder, yet read streams that only the module's decoders can.
. "$MODULE/tests/scripts/setup/installed.sh"

flags=$(cd "$tree" && PKG_CONFIG_PATH='' PKG_CONFIG_SYSROOT_DIR=$stage PKG_CONFIG_LIBDIR=$(setting PKGCONFIGDIR) \
    pkg-config --cflags --libs libavformat libavcodec libavutil)
for example in encode decode; do
    # shellcheck disable=SC2046,SC2086 # one word per flag
    (cd "$tree" && $(setting CC) -Wall -Werror $(setting LDFLAGS) \
        "$MODULE/docs/examples/$example.c" -o "$scratch/$example" $flags -lm)
done

# decodes_as FILE SOURCE FORMAT: the example gives SOURCE's samples, in the machine's byte order
decodes_as() {
    $TARGET_EXEC ./decode "$1" > got 2> log
    cat log
    ffmpeg -i "$2" -f "$3$order" wanted
    cmp got wanted
}

order=le
! grep -q 'AV_HAVE_BIGENDIAN 1' "$tree/libavutil/avconfig.h" || order=be

$TARGET_EXEC ./encode tone.m4a
$TARGET_EXEC ./encode tone.als
ffprobe -show_entries stream=codec_name,duration_ts,bits_per_raw_sample -of default=nw=1 tone.als
ffmpeg -c:a als_stock -i tone.m4a -c:a pcm_s32le tone.wav
decodes_as tone.m4a tone.wav s32
decodes_as tone.als tone.wav s32
echo "lowest sample: $(od -An -v -td4 -w4 --endian="$([ $order = le ] && echo little || echo big)" got |
    sort -n | sed -n '1s/ //gp')"

run tests/tools/siggen -n 8000 music music.wav
ffmpeg -i music.wav -c:a als -rlslms 1 -rlslms_fallback 0 rlslms.m4a
decodes_as rlslms.m4a music.wav s16

run tests/tools/dsdgen plain.dff
ffmpeg -i plain.dff -c copy coded.dst
decodes_as coded.dst plain.dff f32
