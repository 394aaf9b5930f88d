# shellcheck shell=sh
# ALS in MP4 and QuickTime files. The hooks are described in libavformat/als/mov.h.

# The parser brings in the reader of the configuration and the frame scanner.
edit configure
replace 'mov_demuxer_select="' 'mov_demuxer_select="als_parser '
replace 'mov_muxer_select="' 'mov_muxer_select="als_parser '
before 'aiff_muxer_select=' <<'END'
als_muxer_select="als_parser"
END

# Without random access only the first packet is a key frame.
edit libavcodec/codec_desc.c
within '= "mp4als",'
replace 'AV_CODEC_PROP_INTRA_ONLY | ' ''

# Some muxers take any codec, and would write a file that nothing reads.
edit libavformat/mux.c
within 'static int init_muxer('
before 'desc = avcodec_descriptor_get(par->codec_id);' <<'END'
        if ((ret = ff_als_check_muxer(s, par)) < 0)
            goto fail;

END
after '#include "avformat.h"' <<'END'
#include "als/hooks.h"
END

# The concat demuxer would give every file the header of the first.
edit libavformat/concatdec.c
after '#include "avformat.h"' <<'END'
#include "als/hooks.h"
END
before 'pkt->stream_index = cs->out_stream_index;' <<'END'
    if ((ret = ff_als_concat_packet(avf, avf->streams[cs->out_stream_index], st, pkt)) < 0)
        return ret;
END

edit libavformat/isom_tags.c
within 'ff_codec_movaudio_tags[] ='
after 'AV_CODEC_ID_AAC,' <<'END'
    { AV_CODEC_ID_MP4ALS,          MKTAG('m', 'p', '4', 'a') },
END

edit libavformat/isom.h
before '} MOVStreamContext;' <<'END'
    struct MOVALSInput *als;
END
before '} MOVContext;' <<'END'
    int als_units;
END

edit libavformat/mov.c
after '#include "avformat.h"' <<'END'
#include "als/mov.h"
END
within 'static int mov_read_trak('
before 'mov_build_index(c, st);' <<'END'
    if ((ret = ff_mov_als_open(c->fc, st)) < 0)
        return ret;

END
# A track of one sample is not PCM for having a duration of 1.
within 'only use old uncompressed audio chunk demuxing'
replace 'sc->stts_count == 1 &&' '!sc->als && sc->stts_count == 1 &&'
after 'search_timestamp = FFMAX(search_timestamp - msc->time_scale' <<'END'
            if (msc->als && ff_mov_als_edits_from_start(st))
                search_timestamp = e_old[0].timestamp;
END
within 'if (!sc || --sc->refcount) {'
before 'sc->drefs_count = 0;' <<'END'
    ff_mov_als_close(&sc->als);
END
within 'static int mov_read_header('
before 'fix_timescale(mov, sc);' <<'END'
        if (sc->als && (err = ff_mov_als_header_read(s, st)) < 0)
            return err;
END
before '/* must be done just before reading, to avoid infinite loop on sample */' <<'END'
    if (sc->als && ff_mov_als_splits(s, st, sample))
        return ff_mov_als_read_frame(s, st, sample, pkt);
END
before 'codec_id == AV_CODEC_ID_EIA_608 && sample->size > 8)' <<'END'
        if (sc->als)
            ret = ff_mov_als_read_sample(s, st, sample, pkt);
        else
END
within 'static int mov_read_packet('
after 'ret = cenc_filter(mov, st, sc, pkt, current_index);' <<'END'
    if (ret >= 0 && sc->als)
        ret = ff_mov_als_finish_packet(s, st, current_index, pkt);
END
after 'static const AVOption mov_options[] = {' <<'END'
    ALS_UNITS_OPTION(OFFSET(als_units)),
END
# FFmpeg 9.0 takes the last frame for a padded one, and would cut audio off it.
if ! host_is 7; then
    replace '&& !mov->fragment.found_tfhd &&' '&& !mov->fragment.found_tfhd && !sc->als &&'
fi
before 'ret = mov_seek_fragment(s, st, timestamp);' <<'END'
seek_again:
END
within 'static int mov_seek_stream('
before 'mov_current_sample_set(sc, sample);' <<'END'
    if (sc->als && ff_mov_als_check_seek(st, sample, &timestamp, &flags))
        goto seek_again;

END

edit libavformat/movenc.h
before '} MOVTrack;' <<'END'
    struct MOVALSOutput *als;
END

edit libavformat/movenc.c
after '#include "avformat.h"' <<'END'
#include "als/mov.h"
END
within 'codec_ipod_tags[] ='
after 'AV_CODEC_ID_ALAC,' <<'END'
    { AV_CODEC_ID_MP4ALS,   MKTAG('m','p','4','a') },
END
after 'track->timescale = st->codecpar->sample_rate;' <<'END'
            if ((ret = ff_mov_als_init(s, track)) < 0)
                return ret;
END
before 'av_packet_free(&track->cover_image);' <<'END'
        ff_mov_als_free(&track->als);
END
# FFmpeg 9.0 crashes here if it had no memory for the array.
if ! host_is 7; then
    within 'static void mov_free('
    replace 'j < track->stsd_count;' 'track->extradata && j < track->stsd_count;'
fi
within 'static int mov_write_packet('
after 'MOVTrack *trk;' <<'END'
    int als_ret;
END
within 'static int mov_write_packet('
before '#if CONFIG_IAMFENC' <<'END'
    if (trk->als && (als_ret = ff_mov_als_prepare_packet(trk, pkt)) <= 0)
        return als_ret;

END
within 'static int mov_write_trailer('
after 'int64_t moov_pos;' <<'END'

    if ((res = ff_mov_als_finish(s)) < 0)
        return res;
END
if host_is 7; then
    extradata='&track->vos_data, &track->vos_len'
else
    extradata='track->extradata, track->extradata_size'
fi
within 'static int mov_write_audio_tag('
before 'if (track->mode == MODE_MOV) {' <<END
    if (track->als && (ret = ff_mov_als_update_header(track, $extradata)) < 0)
        return ret;

END
# A header of 32 KiB or more would fail an assertion of level 2 in avio_w8().
within 'static void put_descr('
replace '(size >> (7 * i)) | 0x80' '(size >> (7 * i) & 0x7F) | 0x80'
within 'static int mov_write_esds_tag('
after 'put_descr(pb, 0x05,' <<'END'
        if (track->als)
            ff_mov_als_mark_header(track, pb, avio_tell(pb));
END
within '/* reserved for mp4/3gp */'
after 'if (track->par->codec_id == AV_CODEC_ID_FLAC ||' <<'END'
                track->als ||
END
# The reference decoder refuses a sample entry that has a btrt box.
within 'static int mov_write_audio_tag('
replace 'if (mov->write_btrt &&' 'if (mov->write_btrt && !track->als &&'
# With an offset for each sample, one wrong size does not displace the next samples.
within 'static void build_chunks('
replace 'if (chunk->pos + chunkSize' 'if (!trk->als && chunk->pos + chunkSize'
within 'static int mov_write_stbl_tag('
after 'track->par->codec_id == AV_CODEC_ID_TRUEHD ||' <<'END'
         track->als ||
END
