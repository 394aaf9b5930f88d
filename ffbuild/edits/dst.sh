# shellcheck shell=sh
# What the DST decoder and bitstream filters need of FFmpeg.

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
