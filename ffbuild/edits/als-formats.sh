# shellcheck shell=sh disable=SC2016
# Register the raw ALS demuxer and muxer. The hooks are described in libavformat/als/hooks.h.

# The parser brings in the reader of the configuration and the frame scanner.
edit configure
before 'aiff_muxer_select=' <<'END'
als_demuxer_select="als_parser"
als_muxer_select="als_parser"
END

edit libavformat/allformats.c
after ' ff_alp_muxer;' <<'END'
extern const FFInputFormat  ff_als_demuxer;
extern const FFOutputFormat ff_als_muxer;
END

edit libavformat/Makefile
before 'OBJS-$(CONFIG_ALP_DEMUXER)' <<'END'
include $(SRC_PATH)/libavformat/als/Makefile
END

# Some muxers take any codec, and would write a file that nothing reads.
edit libavformat/mux.c
within 'static int init_muxer('
before 'desc = avcodec_descriptor_get(par->codec_id);' <<'END'
        if ((ret = ff_als_check_muxer(s, par)) < 0)
            goto fail;

END
after '#include "avformat.h"' <<'END'
#include "als/hooks.h"
END

edit doc/demuxers.texi
before '@section apng' <<'END'
@section als

Raw MPEG-4 Audio Lossless Coding (ALS) demuxer.

@table @option
@item als_units @var{boolean}
Give whole random-access units of ALS, which is faster. By default a packet is
one frame.
@end table

END

edit doc/muxers.texi
before '@section amr' <<'END'
@section als
Raw MPEG-4 Audio Lossless Coding (ALS) muxer.

@table @option
@item unit_sizes @var{boolean}
Store the size of each random-access unit, for fast seeking and recovery from
damage. Enabled by default.
@end table

END
