# shellcheck shell=sh
# The module as a series of patches, and so every edit to FFmpeg's own files.
#
#   entry NAME SUBJECT [FILES [EXCEPT]] <<MESSAGE
#
# A patch adds those of our files that match the one regular expression and not
# the other, and that no earlier patch has. It makes the edits in edits/NAME.sh,
# where each has its reason. The build makes the same edits, in the same order.

entry wav 'avformat/wavdec: read big-endian PCM, and samples wider than their valid bits' \
    '^libavformat/wavdec_' <<'END'
The codec was chosen by the valid bits alone, which gave noise and no error.
END

entry movenc 'avformat/movenc: mend long descriptors and a failed allocation' <<'END'
The length of a descriptor was not masked, which fails an assertion from
32 KiB on. An ALS header can be that long.
END

entry queue 'avcodec: add a queue of jobs for the lossless MPEG-4 codecs' '^libavcodec/als_dst_' <<'END'
Unlike slice threads, its threads go on while the caller reads and writes.
END

entry als-parser 'avcodec/als: add the syntax of ALS and a parser' \
    '^libavcodec/als/(Makefile|format/|dec/(scan|parser))' '/(float|float_split|mlz|crc)\.|/encdsp\.c' <<'END'
Frames have no sizes or sync words, so the parser reads all of their syntax.
Each element's writer stands beside its reader.
END

entry als-decoder 'avcodec/als: add a complete decoder' '^libavcodec/als/(format|rlslms|dec)/' '/encdsp\.c' <<'END'
It follows the MPEG reference software, with floating point and RLS-LMS, and
keeps damage within its random-access unit. The earlier decoder remains, as
als_stock.
END

entry als-search "avcodec/als: add the encoder's search" '^libavcodec/als/(format|search)/' <<'END'
It makes a plan for a frame from its samples, and steers round the legal
streams that als_stock misreads. The next patch uses it.
END

entry als-encoder 'avcodec/als: add an encoder' '^libavcodec/als/' <<'END'
Its output is the same on every processor and for any number of threads.
END

entry als-kernels 'avcodec/x86/als: add AVX2 and AVX-512 kernels' \
    '^libavcodec/x86/als/|^tests/checkasm/(als|guard)' <<'END'
The checkasm tests run them on buffers that end at an unmapped page.
END

entry als-neon 'avcodec/aarch64/als: add NEON kernels' '^libavcodec/aarch64/als/' <<'END'
Their output is that of the C versions.
END

entry dst-decoder 'avcodec/dst: add a complete decoder' '^libavcodec/dst/' '/enc/' <<'END'
It reads segments and uncoded frames, and works on several frames at once.
The earlier decoder remains, as dst_stock.
END

entry dst-to-dsd 'avcodec/bsf: add dst_to_dsd' '^libavcodec/bsf/dst_' <<'END'
There is no sample format for DSD, so it is unpacked as packets.
END

entry dsd-to-dst 'avcodec/bsf: add dsd_to_dst, a DST encoder' '^libavcodec/(dst|bsf)/' <<'END'
Its output is the same on every processor and for any number of threads.
END

entry dst-kernels 'avcodec/x86/dst: add AVX2 and AVX-512 kernels' '^libavcodec/x86/dst/|^tests/checkasm/' <<'END'
They come with checkasm tests.
END

entry dst-neon 'avcodec/aarch64/dst: add NEON kernels' '^libavcodec/aarch64/dst/' <<'END'
Their output is that of the C versions.
END

entry tags 'avformat: add what the ALS and DSD containers share' '^libavformat/als_dst_' <<'END'
The next patches use it.
END

entry als-formats 'avformat/als: add a raw demuxer and muxer' '^libavformat/als/' '/(mov[a-z]*|oafi)\.' <<'END'
Muxers that cannot hold ALS now refuse it.
END

entry concat 'avformat/concatdec: check that lossless audio can be joined' '^libavformat/concatdec_' <<'END'
PCM or DSD of another format came out as noise, and ALS as silence, without
an error. Each ALS file now brings its own header.
END

entry mp4-als 'avformat/mov: read and write ALS exactly' '^libavformat/als/' <<'END'
Packets get exact durations and one frame each, seeks land on units that
stand alone, and the MPEG reference decoder reads what is written.
END

entry dsd-formats 'avformat/dsd: add a DSDIFF demuxer, and DSDIFF and DSF muxers' \
    '^libavformat/dsd/' '/(mov|dsfdec|sacd[a-z_]*)\.' <<'END'
The muxers take DST and any packing of DSD, and convert it without loss.
END

entry dsd 'avformat/dsd: replace the DSF demuxer, and take DSDIFF over from iff' '^libavformat/dsd/dsfdec' <<'END'
Lengths and seeks become exact, and every tag is kept.
END

entry sacd 'avformat/dsd: add a demuxer for SACD images' '^libavformat/dsd/sacd' <<'END'
Only unencrypted images are read.
END

entry mp4-dst 'avformat/mov: read and write DST' '^libavformat/dsd/' <<'END'
It is MPEG-4 audio of object type 35.
END

entry mp4-tags 'avformat/mov: keep all tags of ALS and DST files' '^libavformat/' <<'END'
They are stored where taggers look for them. Other files are not affected.
END

entry ffmpeg 'fftools/ffmpeg: add hooks for ALS and DST' '^fftools/als_dst/(Makefile|hooks|errors|delay)' <<'END'
An error from these components means that audio is missing, so it fails the
run. The command drains its decoders, so it lets them hold packets back.
END

entry ffmpeg-lossless 'fftools/ffmpeg: lose no PCM in silence on the way to ALS' '^fftools/als_dst/lossless' <<'END'
A stated depth is a request to reduce. Any other loss is reported.
END

entry ffmpeg-covers 'fftools/ffmpeg: keep the covers of ALS and DSD files' '^fftools/als_dst/covers' <<'END'
A picture is copied unless the user asks for something else.
END

entry ffmpeg-broadcast 'fftools/ffmpeg: warn when ALS leaves broadcast metadata out' '^fftools/als_dst/(broadcast|readers)' <<'END'
The WAV demuxer passes on only a part of it.
END

entry ffmpeg-encoding 'fftools/ffmpeg: tell the ALS encoder what its output allows' '^fftools/als_dst/encoding' <<'END'
A header that can still change lets it drop RLS-LMS where that is larger.
Where nothing else sees the packets of a WAV file, they are made larger.
END

entry ffmpeg-unfinished 'fftools/ffmpeg: mark the ALS output of a run that fails' '^fftools/als_dst/unfinished' <<'END'
Its header and CRC are right, so nothing else shows that audio is missing.
END

entry ffmpeg-dsd 'fftools/ffmpeg: copy and cut DSD' '^fftools/' <<'END'
DSD has no encoder, so it needs no -c copy.
END

entry alsarchive 'tools: add alsarchive' '^tools/alsarchive/|^docs/alsarchive' <<'END'
It packs a whole PCM file into ALS, and restores it byte for byte.
END

entry test-tools 'tests: add generators of PCM, DSD, ALS and DST' '^tests/tools/' '/(kernels|stopwatch)\.' <<'END'
With them, the tests of these codecs need no samples.
END

entry test-api 'tests/api: add tests of ALS and DST' '^tests/api/' <<'END'
They use the libraries as other programs do.
END

entry test-refs 'fate: add the references of the ALS and DST tests' '^tests/ref/' <<'END'
The next patch uses them.
END

entry fate 'fate: add tests of ALS and DST' '^tests/(scripts|fate)/' <<'END'
make fate-als-dst runs them alone.
END
