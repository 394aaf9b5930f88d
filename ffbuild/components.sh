#!/bin/sh
# Print the flags of FFmpeg's configure that choose what is built.
# usage: components.sh TREE default|minimal|full
set -eu
tree=$1

video_for_tests() {
    echo '--enable-decoder=mjpeg,png,rawvideo,mpeg4,wrapped_avframe'
    echo '--enable-encoder=mjpeg,png,rawvideo,mpeg4,wrapped_avframe'
    echo '--enable-filter=color,testsrc,scale,format,null,trim,fps'
}

[ "$2" = full ] && exit
echo '--disable-autodetect --enable-zlib --disable-everything --enable-indev=lavfi'
video_for_tests
# For audio, but not in FFmpeg's list of audio filters
echo '--enable-filter=concat,amovie,showspectrumpic,showwavespic'

if [ "$2" = minimal ]; then
    cat <<'END'
--disable-network --enable-protocol=file,pipe,fd,md5,data,concat,subfile
--enable-decoder=als,als_stock,dst,dst_stock,dsd_*,pcm_*,flac,wavpack,aac
--enable-encoder=als,pcm_*,flac --enable-parser=als,flac,png,mjpeg,mpeg4video
--enable-bsf=dst_to_dsd,dsd_to_dst,noise,setts,null,chomp,pcm_rechunk
--enable-demuxer=als,dsdiff,dsf,sacd,iff,mov,wav,w64,aiff,flac,wv,matroska,nut,caf,pcm_*
--enable-muxer=als,dsdiff,dsf,mp4,mov,ipod,wav,w64,aiff,flac,matroska*,nut,caf,avi,ogg,pcm_*
--enable-demuxer=image2,image_jpeg_pipe,image_png_pipe,ffmetadata,concat,data
--enable-muxer=image2,image2pipe,ffmetadata,segment,null,data,md5,crc,hash,framecrc,framemd5,framehash
--enable-filter=aresample,aformat,anull,atrim,apad,asetnsamples,asetrate,asetpts,pan,volume,astats
--enable-filter=sine,anullsrc,aevalsrc,anoisesrc,aeval,amerge,amix,asplit,join,channelmap
--enable-filter=lowpass,highpass,bandpass,bandreject,volumedetect,ashowinfo
END
    exit
fi

echo '--enable-demuxer=* --enable-muxer=* --enable-protocol=*'
echo '--enable-decoder=bmp,gif,tiff' # covers that are to be converted
echo '--enable-bsf=dst_to_dsd,dsd_to_dst,noise,setts,null,chomp,dump_extradata,remove_extradata'
echo '--enable-bsf=aac_adtstoasc,dca_core,eac3_core,opus_metadata,pcm_rechunk,truehd_core'
echo '--enable-parser=als,aac,aac_latm,ac3,adx,amr,cook,dca,flac,g723_1,g729,gsm,mlp,mpegaudio'
echo '--enable-parser=opus,sbc,sipr,tak,vorbis,xma,png,mjpeg,mpeg4video'
for kind in decoder encoder; do
    sed -n "/^\/\* audio codecs/,/^\/\* subtitles/s/^extern .* ff_\(.*\)_$kind;/\1/p" \
        "$tree/libavcodec/allcodecs.c" | paste -s -d, - | sed "s/^/--enable-$kind=/"
done
sed -nE 's/^extern .* ff_(af|asrc|asink)_(.*);/\2/p' "$tree/libavfilter/allfilters.c" |
    grep -v '^abuffer' | paste -s -d, - | sed 's/^/--enable-filter=/'
