# shellcheck shell=sh disable=SC2016
# Register the ALS decoder, and rename FFmpeg's own.

edit configure
replace 'als_decoder_select=' 'als_stock_decoder_select='

edit libavcodec/alsdec.c
replace 'ff_als_decoder' 'ff_als_stock_decoder'
replace '.p.name         = "als",' '.p.name         = "als_stock",'

edit libavcodec/Makefile
replace 'OBJS-$(CONFIG_ALS_DECODER)      ' 'OBJS-$(CONFIG_ALS_STOCK_DECODER)'

# The first decoder listed for a codec ID is its default.
edit libavcodec/allcodecs.c
after 'ff_als_decoder;' <<'END'
extern const FFCodec ff_als_stock_decoder;
END

edit doc/decoders.texi
before '@section flac' <<'END'
@section als

MPEG-4 Audio Lossless Coding (ALS) decoder, with floating point and RLS-LMS.
Damage is replaced by silence. The earlier decoder is named @code{als_stock}.

@table @option
@item lookahead @var{integer}
Number of packets that may be held back for speed, or @code{max}. The decoder
must then be drained. The default, @code{auto}, means none, unless frame
threads are in use.
@end table

END
