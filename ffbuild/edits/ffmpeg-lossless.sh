# shellcheck shell=sh
# The ffmpeg command loses no PCM in silence. The hooks are described in fftools/als_dst/lossless.h.

edit fftools/ffmpeg.h
before '#include "cmdutils.h"' <<'END'
#include "als_dst/lossless.h"
END
before '} InputStream;' <<'END'

    int goes_to_als;
END
before '} OutputStream;' <<'END'

    AlsDstEncoding als;
END
before '} FrameData;' <<'END'

    AlsDstAudio audio;
END

# A stated depth is a request to reduce, and DSD to ALS gives integers.
edit fftools/ffmpeg_mux_init.c
after '&o->apad, oc, st, &ms->apad);' <<'END'
        als_dst_set_up_encoder(o, oc, ost, audio_enc);
END
edit fftools/ffmpeg_enc.c
before 'ret = avcodec_send_frame(enc, frame);' <<'END'
    if ((ret = als_dst_prepare_frame(ost, enc, frame)) < 0)
        return ret;
END

# That hook must know what a frame was before the filters.
edit fftools/ffmpeg_dec.c
after '= dec->bits_per_raw_sample;' <<'END'
        fd->audio                   = als_dst_describe_audio(frame);
END

# By default a damaged FLAC frame is decoded to noise without a word.
edit fftools/ffmpeg_demux.c
before 'ret = dec_init(&ist->decoder,' <<'END'
        if ((ret = als_dst_check_source(ist, &ds->decoder_opts)) < 0)
            return ret;
END
