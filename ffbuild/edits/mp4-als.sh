# shellcheck shell=sh
# ALS in MP4 and QuickTime files. The hooks are described in libavformat/als/mov.h.

# The parser brings in the reader of the configuration and the frame scanner.
edit configure
replace 'mov_demuxer_select="' 'mov_demuxer_select="als_parser '
replace 'mov_muxer_select="' 'mov_muxer_select="als_parser '

# QuickTime files may hold ALS.
edit libavformat/isom_tags.c
within 'ff_codec_movaudio_tags[] ='
after 'AV_CODEC_ID_AAC,' <<'END'
    { AV_CODEC_ID_MP4ALS,          MKTAG('m', 'p', '4', 'a') },
END

# The state of a track, and the option als_units.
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
# Take the true parameters from the ALS header, and mend the tables.
within 'static int mov_read_trak('
before 'mov_build_index(c, st);' <<'END'
    if ((ret = ff_mov_als_open(c->fc, st)) < 0)
        return ret;

END
# A track of one sample is not PCM for having a duration of 1.
within 'only use old uncompressed audio chunk demuxing'
replace 'sc->stts_count == 1 &&' '!sc->als && sc->stts_count == 1 &&'
# A second of preroll is not enough where units build on each other.
after 'search_timestamp = FFMAX(search_timestamp - msc->time_scale' <<'END'
            if (msc->als && ff_mov_als_edits_from_start(st))
                search_timestamp = e_old[0].timestamp;
END
within 'if (!sc || --sc->refcount) {'
before 'sc->drefs_count = 0;' <<'END'
    ff_mov_als_close(&sc->als);
END
# Report missing fragments, and find the original header in an oafi box.
within 'static int mov_read_header('
before 'fix_timescale(mov, sc);' <<'END'
        if (sc->als && (err = ff_mov_als_header_read(s, st)) < 0)
            return err;
END
# Read a stream that is one sample bit by bit, and report a file that ends within a sample.
before '/* must be done just before reading, to avoid infinite loop on sample */' <<'END'
    if (sc->als && ff_mov_als_splits(s, st, sample))
        return ff_mov_als_read_frame(s, st, sample, pkt);
END
before 'codec_id == AV_CODEC_ID_EIA_608 && sample->size > 8)' <<'END'
        if (sc->als)
            ret = ff_mov_als_read_sample(s, st, sample, pkt);
        else
END
# Give packets exact durations, and one frame each.
within 'static int mov_read_packet('
after 'ret = cenc_filter(mov, st, sc, pkt, current_index);' <<'END'
    if (ret >= 0 && sc->als)
        ret = ff_mov_als_finish_packet(s, st, current_index, pkt);
END
after 'static const AVOption mov_options[] = {' <<'END'
    ALS_UNITS_OPTION(OFFSET(als_units)),
END
# The last frame is not a padded one, and no audio may be cut off it.
if "${host_mov_trims_end:?}"; then
    replace '&& !mov->fragment.found_tfhd &&' '&& !mov->fragment.found_tfhd && !sc->als &&'
fi
# Go back until a unit stands alone.
before 'ret = mov_seek_fragment(s, st, timestamp);' <<'END'
seek_again:
END
within 'static int mov_seek_stream('
before 'mov_current_sample_set(sc, sample);' <<'END'
    if (sc->als && ff_mov_als_check_seek(st, sample, &timestamp, &flags))
        goto seek_again;

END

# The state of a track.
edit libavformat/movenc.h
before '} MOVTrack;' <<'END'
    struct MOVALSOutput *als;
END

edit libavformat/movenc.c
after '#include "avformat.h"' <<'END'
#include "als/mov.h"
END
# An .m4a file may hold ALS.
within 'codec_ipod_tags[] ='
after 'AV_CODEC_ID_ALAC,' <<'END'
    { AV_CODEC_ID_MP4ALS,   MKTAG('m','p','4','a') },
END
# Check the stream, make a sample of each unit, and finish the header at the end.
after 'track->timescale = st->codecpar->sample_rate;' <<'END'
            if ((ret = ff_mov_als_init(s, track)) < 0)
                return ret;
END
before 'av_packet_free(&track->cover_image);' <<'END'
        ff_mov_als_free(&track->als);
END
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
within 'static int mov_write_audio_tag('
before 'if (track->mode == MODE_MOV) {' <<END
    if (track->als && (ret = ff_mov_als_update_header(track, ${host_mov_header:?})) < 0)
        return ret;

END
# A fragmented file has its header corrected in place.
within 'static int mov_write_esds_tag('
after 'put_descr(pb, 0x05,' <<'END'
        if (track->als)
            ff_mov_als_mark_header(track, pb, avio_tell(pb));
END
# The sample entry has the true depth.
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
# Without random access only the first sample is a sync sample.
within 'static int mov_write_stbl_tag('
after 'track->par->codec_id == AV_CODEC_ID_TRUEHD ||' <<'END'
         track->als ||
END

edit doc/demuxers.texi
before '@item enable_drefs' <<'END'
@item als_units @var{boolean}
Give whole random-access units of ALS, which is faster. By default a packet is
one frame.

END
