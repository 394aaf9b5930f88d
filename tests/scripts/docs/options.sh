#!/bin/sh
# docs/options.md names every option of every component, and every named value, and no option that is not there.
. "$MODULE/tests/scripts/lib.sh"

for component in encoder=als decoder=als decoder=dst bsf=dst_to_dsd bsf=dsd_to_dst demuxer=als muxer=als \
    demuxer=dsdiff muxer=dsdiff demuxer=dsf muxer=dsf demuxer=sacd; do
    run ffmpeg -hide_banner -h $component | tr -d '\r' > help
    grep -qE '^(Encoder|Decoder|Demuxer|Muxer|Bit stream filter) ' help || die "there is no $component"
    awk '/^  +[-a-z].* [ED.][ED.][A-Z.]+ / { sub(/^-/, "", $1); print $1 }' help > names
    while read -r name; do
        grep -qE "\`-?$name\`" "$MODULE/docs/options.md" || die "docs/options.md lacks $name, of $component"
    done < names
    echo "$component: all there"
    cat names >> known
done

printf '%s\n' compression_level >> known
# shellcheck disable=SC2016 # Markdown
sed -n 's/^|[^`|]*\(`[a-z_]*` [^|]*\)\{0,1\}|\{0,1\} *`-\([a-z_0-9]*\)`.*/\2/p' "$MODULE/docs/options.md" > described
[ "$(wc -l < described)" -gt 30 ] || die "the tables were not found"
! grep -vxFf known described || die "docs/options.md has the options above, which do not exist"
