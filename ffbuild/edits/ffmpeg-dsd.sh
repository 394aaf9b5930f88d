# shellcheck shell=sh
# The ffmpeg command copies, cuts and converts DSD. The hooks are described in fftools/als_dst/dsd.h.

edit fftools/ffmpeg.h
before '#include "cmdutils.h"' <<'END'
#include "als_dst/dsd.h"
END
before '} InputFile;' <<'END'

    /* what is wanted of DSD, on the file's own clock */
    int64_t          cut_start, cut_end;
    int              threads;
END
before '} OutputStream;' <<'END'

    int to_dsd;        /* the output holds only DSD */
    int dsd_started;   /* the start of a cut has been passed */
    int dsd_skip;      /* samples of DSD that are still to be skipped */
END

# DSD has no encoder, and needs no -c copy.
edit fftools/ffmpeg_mux_init.c
after '&o->codec_names, s, ost->st, &codec_name);' <<'END'
    if (als_dst_choose_dsd_codec(o, s, ost, &codec_name) < 0)
        return AVERROR(EINVAL);
END

# Other formats would store the bytes of ID3 frames as tags.
after 'err = copy_meta(mux, o);' <<'END'
    if (err >= 0)
        err = als_dst_drop_id3_frames(oc);
END

# -ss, -t and -to cut a copy of DSD at the sample.
edit fftools/ffmpeg_demux.c
replace 'int64_t seek_timestamp = timestamp;' \
        'int64_t seek_timestamp = timestamp - als_dst_seek_preroll(ic, o, timestamp);'
after 'd->recording_time = recording_time;' <<'END'
    als_dst_open_dsd_input(f, o, timestamp, recording_time);
END
replace 'd->recording_time != INT64_MAX' 'd->recording_time != INT64_MAX && !als_dst_cuts_exactly(ist, NULL)'
edit fftools/ffmpeg_mux.c
before 'if (of->recording_time != INT64_MAX &&' <<'END'
    if (als_dst_cuts_exactly(ost->ist, ost))
        return als_dst_cut_packet(of, ost, pkt);

END
