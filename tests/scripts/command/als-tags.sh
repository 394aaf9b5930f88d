#!/bin/sh
# A raw file keeps tags and covers, in an APEv2 tag after the audio.
. "$MODULE/tests/scripts/als-container/common.sh"
export LC_ALL=C

tags_of() { ffprobe -show_entries format_tags -of default=nw=1:sv=fail "$1" | grep -v ^TAG:encoder= | sort; }
covers_of() {
    ffprobe -select_streams v -show_data_hash md5 -show_entries packet=data_hash -of csv=p=0 "$1"
    ffprobe -select_streams v -show_entries stream=codec_name:stream_tags=title,comment -of compact=p=0 "$1"
}

# Pictures larger than what a reader of a pipe holds back
ffmpeg -f lavfi -i testsrc=s=256x256 -frames:v 1 front.jpg
ffmpeg -f lavfi -i testsrc=s=48x48 -frames:v 1 back.png
ffmpeg -i in.wav -i front.jpg -i back.png -map 0 -map 1 -map 2 -map 2 -c:v copy -disposition:v attached_pic \
    -metadata:s:v comment='Leaflet page' -metadata:s:1 comment='Cover (front)' -metadata:s:3 title='Page 2. Notes' \
    -metadata title='Für Elise' -metadata date=1999 -metadata album_artist='One;Two' -metadata 'MY OWN=a=b' song.flac

ffmpeg -i song.flac song.als
exact song.als
tags_of song.als
covers_of song.als | grep -v MD5
grep -aoE 'Year|Album Artist|Cover Art \([A-Za-z]*\)( 2)?' song.als | sort
ffmpeg -i song.als -c copy copy.m4a
ffmpeg -i copy.m4a -c copy copy.als
ffmpeg -i copy.als back.flac
same tags "$(tags_of song.flac)" "$(tags_of back.flac)"
same covers "$(covers_of song.flac)" "$(covers_of back.flac)"
same seek "$(part 24800)" "$(hash_of -ss 3.1 -i song.als 2>&1)"

echo "# the tag only follows what a file without one has"
ffmpeg -i song.flac -vn -map_metadata -1 bare.als
! grep -aq APETAGEX bare.als || die "a file without tags has an APE tag"
head -c "$(size_of bare.als)" song.als | cmp - bare.als

echo "# through a pipe, where the tag has the length too"
for options in '' '-unit_sizes 0' '-ra_distance 0'; do
    # shellcheck disable=SC2086 # several words
    ffmpeg -i song.flac $options -f als - > piped.als
    same "file" "$source" "$(hash_of -v warning -err_detect crccheck+explode -i piped.als 2>&1)"
    same "pipe" "$source" "$(piped piped.als hash_of -v warning -err_detect crccheck+explode -i - 2>&1)"
done
same tags "$(tags_of song.als)" "$(tags_of piped.als)"

echo "# a tagger's: several values, text that is not UTF-8, and an ID3 tag"
item() { le32 "$(printf '%b' "$2" | wc -c)"; le32 0; printf '%s\000%b' "$1" "$2"; }
{ item Artist 'One\0000Two'; item Title Old; item Genre 'F\0374r'; } > items
{
    printf 'ID3\003\000\000\000\000\000\016TIT2\000\000\000\004\000\000\000New'
    cat bare.als items
    printf APETAGEX
    for field in 2000 $(($(size_of items) + 32)) 3 0 0 0; do le32 "$field"; done
} > tagger.als
tags_of tagger.als

echo "# left out or damaged"
logs 'left out' encode -v warning -metadata 'Größe=1' out.als
printf ';FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/1\nSTART=0\nEND=1\n' > chapters.txt
logs chapters ffmpeg -v warning -i song.flac -i chapters.txt out.als
le32 2000000000 | poke song.als $(($(size_of bare.als) + 32))
logs damaged ffmpeg -v warning -i song.als -f null -
exact song.als
