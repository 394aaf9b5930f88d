#!/bin/sh
# The Makefiles give each component all the module's objects that it needs, so
# that it links in a build without the others.
. "$MODULE/tests/scripts/lib.sh"
export LC_ALL=C

# objects COMPONENT...: what the Makefiles list for these
objects() {
    # shellcheck disable=SC2016 # make expands them
    for makefile in libavcodec/als/Makefile libavcodec/dst/Makefile libavcodec/x86/als/Makefile \
        libavcodec/x86/dst/Makefile libavformat/als/Makefile libavformat/dsd/Makefile; do
        {
            printf 'CONFIG_%s = yes\n' "$@"
            printf 'list:\n\t@echo $(addprefix %s/,$(OBJS-yes) %s)\n' "${makefile%%/*}" "${x86asm:+\$(X86ASM-OBJS-yes)}"
        } | MAKEFLAGS='' make -s -f - -f "$MODULE/$makefile" list
    done
}

# symbols NM_OPTION COMPONENT...
symbols() {
    option=$1
    shift
    # shellcheck disable=SC2046 # one word per object
    (cd "$tree" && $nm -P "$option" $(objects "$@")) > listing
    awk 'NF > 1 { print $1 }' listing | sort -u
}

nm=$(sed -n 's/^NM_CMD=//p' "$tree/ffbuild/config.mak")
x86asm=$(grep '^HAVE_X86ASM=yes' "$tree/ffbuild/config.mak" || :)

# A line has a component, then those that FFmpeg's configure selects for it.
cat > components <<'END'
ALS_PARSER
ALS_DECODER
ALS_ENCODER ALS_DECODER
DST_DECODER
DST_TO_DSD_BSF
DSD_TO_DST_BSF
ALS_DEMUXER ALS_PARSER
ALS_MUXER ALS_PARSER
DSDIFF_DEMUXER
DSDIFF_MUXER
DSF_MUXER
SACD_DEMUXER
MOV_DEMUXER ALS_PARSER ISO_MEDIA
MOV_MUXER ALS_PARSER ISO_MEDIA
END

# shellcheck disable=SC2046,SC2086 # one word per component
{
    symbols --defined-only $(cat components) > module
    while read -r name selected; do
        symbols --defined-only   $name $selected > defined
        symbols --undefined-only $name $selected > wanted
        missing=$(comm -23 wanted defined | comm -12 - module)
        [ -s defined ] || die "$name has no objects"
        [ -z "$missing" ] || die "$name lacks $missing"
        echo "$name: complete"
    done < components
}
