# shellcheck shell=sh disable=SC2016
# Register the DST decoder, and rename FFmpeg's own.

edit libavcodec/dstdec.c
replace 'ff_dst_decoder' 'ff_dst_stock_decoder'
replace '.p.name         = "dst",' '.p.name         = "dst_stock",'

edit libavcodec/allcodecs.c
after 'ff_dst_decoder;' <<'END'
extern const FFCodec ff_dst_stock_decoder;
END

edit libavcodec/Makefile
replace 'OBJS-$(CONFIG_DST_DECODER)      ' 'OBJS-$(CONFIG_DST_STOCK_DECODER)'
after 'include $(SRC_PATH)/libavcodec/als/Makefile' <<'END'
include $(SRC_PATH)/libavcodec/dst/Makefile
END

# The decoder makes its PCM from the tables of FFmpeg's DSD filter.
edit libavcodec/dsd.h
after 'void ff_init_dsd_data(void);' <<'END'

/**
 * The tables that ff_init_dsd_data() fills. [i][byte] is the part in a PCM
 * sample of the i-th latest byte or, with lsbf swapped, of the i-th earliest.
 */
const double (*ff_dsd_tables(int lsbf))[256];
END

edit libavcodec/dsd.c
before 'void ff_dsd2pcm_translate(' <<'END'
const double (*ff_dsd_tables(int lsbf))[256]
{
    return lsbf ? ctables_lsbf : ctables_msbf;
}

END

edit doc/decoders.texi
before '@section flac' <<'END'
@section dst

Direct Stream Transfer (DST) decoder, with segments and uncoded frames. It gives
PCM; the @code{dst_to_dsd} bitstream filter gives the DSD itself. The earlier
decoder is named @code{dst_stock}.

@table @option
@item lookahead @var{integer}
Number of packets that may be held back for speed, or @code{max}. The decoder
must then be drained. The default, @code{auto}, means none, unless frame
threads are in use.
@end table

END
