# shellcheck shell=sh
# Register the dst_to_dsd bitstream filter.

edit libavcodec/bitstream_filters.c
before ' ff_dts2pts_bsf;' <<'END'
extern const FFBitStreamFilter ff_dst_to_dsd_bsf;
END

edit doc/bitstream_filters.texi
before '@section dump_extra' <<'END'
@section dst_to_dsd

Unpack DST, or any packing of DSD, to interleaved DSD with the most significant
bit first. No bit changes.

@table @option
@item threads @var{integer}
Number of threads, by default one for each CPU.

@item err_detect @var{flags}
With @code{explode}, fail on a damaged frame; with @code{ignore_err}, keep what
it decodes to. By default it is replaced by silence.
@end table

END
