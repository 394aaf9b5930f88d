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

# The ffmpeg command goes on after an error from a bitstream filter. Ours conceal
# what they can, so an error from them means that audio would be missing.
edit fftools/ffmpeg_mux.c
within 'Error applying bitstream filters to a packet'
replace 'if (exit_on_error)' 'if (exit_on_error || ms->bsf_ctx->par_in->codec_id == AV_CODEC_ID_DST ||
                    ms->bsf_ctx->par_out->codec_id == AV_CODEC_ID_DST ||
                    ms->bsf_ctx->par_out->codec_id == AV_CODEC_ID_DSD_MSBF)'
