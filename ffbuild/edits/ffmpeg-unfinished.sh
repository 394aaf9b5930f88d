# shellcheck shell=sh
# The ffmpeg command marks the ALS files that it could not finish. See fftools/als_dst/unfinished.c.

edit fftools/ffmpeg.h
before '} OutputFile;' <<'END'

    /* why the file is short of its end, or NULL */
    const char *unfinished;
END

edit fftools/ffmpeg.c
after 'ret = sch_stop(sch, &transcode_ts);' <<'END'
    for (int i = 0; i < nb_output_files && (ret < 0 || received_nb_signals); i++)
        output_files[i]->unfinished = received_nb_signals ? "the run was interrupted" : "the run failed";
END

edit fftools/ffmpeg_mux.c
before 'ret = av_write_trailer(fc);' <<'END'
    if ((ret = als_dst_mark_unfinished(of, fc)) < 0)
        return ret;

END

# The mark is not copied from an input.
edit fftools/ffmpeg_mux_init.c
before 'err = of_add_groups(mux, o);' <<'END'
    als_dst_forget_unfinished(oc);

END
