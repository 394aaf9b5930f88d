# shellcheck shell=sh
# Register the demuxer of SACD images.

edit libavformat/allformats.c
before ' ff_sami_demuxer;' <<'END'
extern const FFInputFormat  ff_sacd_demuxer;
END

edit doc/demuxers.texi
before '@section sbg' <<'END'
@section sacd

Demuxer for unencrypted images of Super Audio CDs. Each area is a program, and
the tracks are chapters.

@table @option
@item area @var{name}
Read @code{all} areas, which is the default, or only the @code{stereo} or the
@code{multichannel} one.

@item track @var{integer}
Give only this track, counted from 1, with the pause after it.

@item lead_in @var{boolean}
Also give the audio before the first track.
@end table

END
