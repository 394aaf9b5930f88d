# shellcheck shell=sh
# Register the ALS encoder.

# The option verify runs the decoder.
edit configure
before 'als_stock_decoder_select=' <<'END'
als_encoder_select="als_decoder"
END

edit libavcodec/allcodecs.c
before 'ff_als_decoder;' <<'END'
extern const FFCodec ff_als_encoder;
END

edit doc/general_contents.texi
replace '(ALS)  @tab     @tab' '(ALS)  @tab  X  @tab'

edit doc/encoders.texi
before '@anchor{flac}' <<'END'
@section als

MPEG-4 Audio Lossless Coding (ALS) encoder, for integers of 8 to 32 bits and
32-bit floats in up to 512 channels.

@table @option
@item compression_level @var{integer}
From 0 (fastest) to 8 (smallest), 5 by default. It sets each coding tool that
is not set by name.

@item rlslms @var{integer}
Use backward-adaptive prediction, from 1 (light) to 3 (heavy). It is smaller,
but slow to decode.

@item simple_profile @var{boolean}
Stay within ALS Simple Profile level 1.

@item float_compat @var{boolean}
Code floats so that @code{als_stock} reads them too.

@item verify @var{boolean}
Decode what is written, and fail if it differs from the input.

@item crc @var{boolean}
Store a checksum of the audio. Enabled by default.

@item frame_length @var{integer}
Samples in a frame.

@item ra_distance @var{integer}
Frames from one seek point to the next, or 0 for no seek points.

@item max_order @var{integer}
Highest order of the linear predictor.

@item coef_table @var{integer}
Code table for the predictor's coefficients, from 0 to 2.

@item block_switching @var{integer}
How many times a frame may be halved.

@item effort @var{integer}
How hard to search, from 0 to 4.

@item adapt_order @var{boolean}
@itemx bgmc @var{boolean}
@itemx sub_blocks @var{boolean}
@itemx joint_stereo @var{boolean}
@itemx mcc @var{boolean}
@itemx ltp @var{boolean}
@itemx low_bits @var{boolean}
@itemx constant_blocks @var{boolean}
Allow or forbid one coding tool.

@item chan_sort @var{mode}
Reorder the channels into pairs: @code{off}, @code{layout} or @code{measure}.

@item file_type @var{type}
Kind of the original file: @code{raw}, @code{wave}, @code{aiff}, @code{bwf},
@code{w64} or @code{rf64}.

@item msb_first @var{boolean}
The original's samples are big-endian or, with 8 bits, signed.

@item orig_header @var{hexadecimal}
@itemx orig_trailer @var{hexadecimal}
@itemx aux_data @var{hexadecimal}
The original's bytes before and after the audio, and bytes that decoders skip.
@end table

END
