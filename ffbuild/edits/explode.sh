# shellcheck shell=sh
# The ffmpeg command only counts decoding errors. Our decoders conceal damage and
# return an error only if -err_detect explode asks them to, or if audio is lost
# for another reason, such as a lack of memory; either has to fail the run.

edit fftools/ffmpeg_dec.c
before 'static int packet_decode(' <<'END'
static int errors_are_fatal(const AVCodecContext *dec)
{
    return exit_on_error || !strcmp(dec->codec->name, "als") || !strcmp(dec->codec->name, "dst");
}

END
within 'Error submitting %s to decoder'
replace 'exit_on_error' 'errors_are_fatal(dec)'
within '"Decoding error: %s'
replace 'exit_on_error' 'errors_are_fatal(dec)'
