# shellcheck shell=sh disable=SC2016
# The hooks of the ffmpeg command, which fftools/als_dst/hooks.h describes.

edit fftools/Makefile
before 'define DOFFTOOL' <<'END'
include $(SRC_PATH)/fftools/als_dst/Makefile

END

edit fftools/ffmpeg.h
before '#include "cmdutils.h"' <<'END'
#include "als_dst/hooks.h"
END

# An error from one of our components means that audio would be missing.
edit fftools/ffmpeg_demux.c
replace 'ret = exit_on_error ?' 'ret = exit_on_error || als_dst_demuxer_errors_are_fatal(f->ctx, ret) ?'
edit fftools/ffmpeg_dec.c
after 'pkt ? "packet" : "EOF", av_err2str(ret));' <<'END'
        if (ret != AVERROR_EOF && als_dst_decoder_errors_are_fatal(dec))
            return ret;
END
within '"Decoding error: %s'
replace 'exit_on_error' 'exit_on_error || als_dst_decoder_errors_are_fatal(dec)'
edit fftools/ffmpeg_mux.c
within 'Error applying bitstream filters to a packet'
replace 'exit_on_error' 'exit_on_error || als_dst_filter_errors_are_fatal(ms->bsf_ctx)'

# The command drains its decoders, so it can have the speed that costs delay.
edit fftools/ffmpeg_demux.c
after 'f->ctx = ic;' <<'END'
    als_dst_take_whole_units(ic);
END
edit fftools/ffmpeg_dec.c
before 'dp->dec_ctx->flags |= AV_CODEC_FLAG_COPY_OPAQUE;' <<'END'
    als_dst_allow_lookahead(dp->dec_ctx);
END
