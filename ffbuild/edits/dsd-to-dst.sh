# shellcheck shell=sh
# Register the dsd_to_dst bitstream filter.

edit libavcodec/bitstream_filters.c
before ' ff_dts2pts_bsf;' <<'END'
extern const FFBitStreamFilter ff_dsd_to_dst_bsf;
END

edit doc/bitstream_filters.texi
before '@section dump_extra' <<'END'
@section dsd_to_dst

Compress DSD without loss, as Direct Stream Transfer (DST).

@table @option
@item threads @var{integer}
Number of threads, by default one for each CPU.

@item crc @var{boolean}
Give each frame a checksum, which DSDIFF stores. Enabled by default.
@end table

END
