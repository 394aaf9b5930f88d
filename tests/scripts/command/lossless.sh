#!/bin/sh
# Bits are dropped where the user asks for that, and nowhere else in silence.
. "$MODULE/tests/scripts/lib.sh"

# A word about floats in other decoders, or about a guessed layout, does not count.
silent() {
    ffmpeg -v warning "$@" 2> log
    ! grep -vE "float_compat|Guessed" log >&2 || die "there was a warning"
}
format() { ffprobe -show_entries stream=sample_fmt,sample_rate,bits_per_raw_sample -of csv=p=0 "$1"; }
equal()  { same "$(format "$2")" "$(audio_md5 "$1" -i "$2")" "$(audio_md5 "$1" -i "$3")"; }

for bits in 16 24 32 float; do
    run tests/tools/siggen -r 8000 -n 16000 -b $bits noise $bits.wav
done

echo "# a stated depth gives what FLAC has"
for options in '24.wav -ar 6000 -sample_fmt s32' '24.wav -ar 6000' 32.wav float.wav; do
    # shellcheck disable=SC2086 # several words
    for out in out.als out.flac; do
        silent -i $options -bits_per_raw_sample 24 $out
    done
    equal pcm_s32le out.als out.flac
done
ffmpeg -i 32.wav -sample_fmt s16 16.flac
for options in '' '-sample_fmt s32' '-sample_fmt s32p'; do
    # shellcheck disable=SC2086 # several words
    silent -i 32.wav $options -bits_per_raw_sample 16 out.als
    equal pcm_s32le out.als 16.flac
done
ffmpeg -i 16.wav -c:a pcm_u8 8.wav
silent -i 16.wav -sample_fmt s16 -bits_per_raw_sample 8 out.als
equal pcm_s32le out.als 8.wav
fails 'more than' ffmpeg -i 32.wav -bits_per_raw_sample 24 -verify 1 out.als

echo "# none stated"
silent -i 32.wav out.als
equal pcm_s32le out.als 32.wav
ffmpeg -i 24.wav -ar 6000 -c:a pcm_s32le resampled.wav
silent -i 24.wav -ar 6000 out.als
equal pcm_s32le out.als resampled.wav

echo "# 64 bits"
ffmpeg -i float.wav -c:a pcm_f64le f64.wav
ffmpeg -i 32.wav -c:a pcm_s64le s64.wav
for options in '' '-sample_fmt dblp'; do
    # shellcheck disable=SC2086 # several words
    silent -i f64.wav $options out.als
    equal pcm_f64le out.als f64.wav
done
silent -i s64.wav out.als
equal pcm_s64le out.als s64.wav
ffmpeg -i float.wav -af volume=0.3:precision=double -c:a pcm_f64le f64.wav
ffmpeg -i f64.wav -c:a pcm_s64le s64.wav
logs 64-bit ffmpeg -v warning -i f64.wav out.als
equal pcm_f32le out.als f64.wav
logs 64-bit ffmpeg -v warning -i s64.wav out.als
fails 64-bit ffmpeg -i f64.wav -verify 1 out.als

echo "# the format changes on the way"
join='concat=v=0:a=1'
logs 'not lossless' ffmpeg -v warning -i 16.wav -i 24.wav -filter_complex $join out.als | sed 's/Near [0-9.]* s //'
silent -i 24.wav -i 16.wav -filter_complex $join deep.als
silent -i 16.wav -i 24.wav -filter_complex "[0]aformat=s32[a];[a][1]$join" out.als
format out.als
ffmpeg -i 16.wav -frame_size 512 8000.flac
ffmpeg -i 16.wav -frame_size 512 -ar 16000 16000.flac
ffmpeg -i 24.wav -frame_size 512 24.flac
printf 'file %s\n' 8000.flac 24.flac > list
fails 'switching bps' ffmpeg -f concat -i list out.als
printf 'file %s\n' 8000.flac 16000.flac > list
fails 'not lossless' ffmpeg -f concat -i list out.als > said
sed 's/Near [0-9.]* s //' said
ffmpeg -f concat -i list -ar 16000 out.als
format out.als

echo "# a damaged source"
{ head -c $(($(wc -c < 8000.flac) - 2)) 8000.flac; printf no; } > damaged.flac
logs 'CRC error' ffmpeg -i damaged.flac out.als | cut -c 1-9

echo "# the way back"
logs 'keeps 16' ffmpeg -v warning -i deep.als out.wav
silent -i deep.als -c:a pcm_s16le out.wav
