# shellcheck shell=sh
# The ffmpeg command keeps the covers of ALS and DSD files. See fftools/als_dst/covers.c.

edit fftools/ffmpeg.h
before '} OutputStream;' <<'END'

    /* a cover picture, which is outside the audio's time */
    int is_cover;
END

edit fftools/ffmpeg_mux_init.c
before '/* pick the "best" stream of each type */' <<'END'
        if ((ret = als_dst_map_covers(mux, o, oc, &auto_disable, ost_add)) < 0)
            return ret;

END
before 'st = avformat_new_stream(oc, NULL);' <<'END'
    if (als_dst_leaves_cover_out(mux, o, oc, ist))
        return 0;

END
after '&o->codec_names, s, ost->st, &codec_name);' <<'END'
    als_dst_choose_cover_codec(o, s, ost, &codec_name);
END
# A FLAC file comes back from MP4 with no more tags than it had.
after 'err = copy_meta(mux, o);' <<'END'
    als_dst_drop_brands(o, oc);
END
# -shortest does not cut the audio to the length of a cover.
for queue in 'sch_sq_add_enc(mux->sch' 'sq_add_stream(mux->sq_mux'; do
    within "$queue"
    replace 'shortest ||' '(shortest && !ost->is_cover) ||'
done

# -ss does not cut the cover off.
edit fftools/ffmpeg_mux.c
before 'if (of->recording_time != INT64_MAX &&' <<'END'
    if (ost->is_cover) {
        pkt->pts = pkt->dts = 0;
        return 0;
    }

END
