# shellcheck shell=sh
# The ffmpeg command tells when ALS leaves broadcast metadata behind. See fftools/als_dst/broadcast.c.

edit fftools/ffmpeg.h
after '} OutputStream;' <<END

#define ost_encoder(ost) ((ost)->${host_encoder:?})
END

edit fftools/ffmpeg_mux_init.c
before 'err = set_dispositions(mux, o);' <<'END'
    if ((err = als_dst_check_broadcast_metadata(of, oc)) < 0)
        return err;

END
