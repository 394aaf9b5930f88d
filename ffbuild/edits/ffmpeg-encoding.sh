# shellcheck shell=sh
# The ffmpeg command knows what its outputs allow the ALS encoder. See fftools/als_dst/encoding.c.

edit fftools/ffmpeg_opt.c
before '/* create loopback decoders */' <<'END'
    als_dst_prepare_encoding(&octx.groups[GROUP_OUTFILE]);

END
