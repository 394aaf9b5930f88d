# shellcheck shell=sh
# Register the demuxer of SACD images.

edit libavformat/allformats.c
before ' ff_sami_demuxer;' <<'END'
extern const FFInputFormat  ff_sacd_demuxer;
END
