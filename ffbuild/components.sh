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

if [ "$2" = minimal ]; then
    cat <<'END'
--disable-network --enable-protocol=file,pipe,fd,md5
--enable-decoder=als,als_stock,dst,dst_stock,dsd_*,pcm_*,flac,wavpack
--enable-encoder=als,pcm_*,flac --enable-parser=als,flac,png,mjpeg
--enable-bsf=dst_to_dsd,dsd_to_dst,noise,setts,null
--enable-demuxer=als,dsdiff,dsf,iff,mov,wav,w64,aiff,flac,wv,matroska,nut,pcm_*,image2,ffmetadata
--enable-muxer=als,dsdiff,dsf,mp4,mov,ipod,wav,w64,aiff,flac,matroska,nut,pcm_*,image2,ffmetadata
--enable-muxer=null,data,md5,crc,hash,framecrc,framemd5
--enable-filter=aresample,aformat,anull,atrim,apad,asetnsamples,asetrate,pan,volume,astats,sine,anullsrc
END
    exit
fi

echo '--enable-demuxer=* --enable-muxer=* --enable-protocol=*'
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
