# shellcheck shell=sh disable=SC2016
# Register the DSDIFF demuxer, and the DSDIFF and DSF muxers.

# The muxers insert these filters.
edit configure
before 'aiff_muxer_select=' <<'END'
dsdiff_muxer_select="dsd_to_dst_bsf dst_to_dsd_bsf"
dsf_muxer_select="dst_to_dsd_bsf"
END

edit libavformat/allformats.c
before ' ff_dsf_demuxer;' <<'END'
extern const FFInputFormat  ff_dsdiff_demuxer;
extern const FFOutputFormat ff_dsdiff_muxer;
END
after ' ff_dsf_demuxer;' <<'END'
extern const FFOutputFormat ff_dsf_muxer;
END

edit libavformat/Makefile
before 'OBJS-$(CONFIG_ALP_DEMUXER)' <<'END'
include $(SRC_PATH)/libavformat/dsd/Makefile
END

edit doc/general_contents.texi
replace '(DSF)     @tab   @tab' '(DSF)     @tab X @tab'
before '@item DSD Stream File (DSF)' <<'END'
@item DSDIFF                    @tab X @tab X
END

edit doc/demuxers.texi
before '@section dvdvideo' <<'END'
@section dsdiff

DSD Interchange File Format (DSDIFF) demuxer, for plain DSD and DST.

@table @option
@item read_tags @var{boolean}
Read tags, pictures and markers. Enabled by default.

@item track @var{integer}
Give only this track of an album with markers, counted from 1.
@end table

END

edit doc/muxers.texi
before '@section dv' <<'END'
@section dsdiff, dsf
Muxers of the DSD Interchange File Format (DSDIFF) and of DSD Stream Files (DSF).
They take DST and any packing of DSD, and convert it without loss.

@table @option
@item dst @var{boolean}
Store DST in DSDIFF. By default this is done for DST input, and for a name
ending in @file{.dst}.

@item id3v2_version @var{integer}
Version of the ID3v2 tag.

@item threads @var{integer}
Number of threads for packing or unpacking DST, by default one for each CPU.
@end table

END
