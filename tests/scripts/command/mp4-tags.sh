#!/bin/sh
# Tags go where taggers look for them in MP4, come back as they were, and follow a tagger's changes.
. "$MODULE/tests/scripts/als-container/common.sh"
export LC_ALL=C

tags_of() {
    ffprobe -show_entries format_tags -of default=nw=1:sv=fail "$1" |
        grep -vE '^TAG:(encoder|major_brand|minor_version|compatible_brands)=' |
        awk -F = -v OFS== '{ $1 = toupper(substr($1, 5)); print }' | sort
}

# Print each box in the ilst on a line: its type, any name, and each value after its kind.
boxes_of() {
    od -An -v -tu1 -j $(($(box_at "$1" ilst) - 4)) "$1" | awk '
        function u32(p)        { return ((b[p] * 256 + b[p + 1]) * 256 + b[p + 2]) * 256 + b[p + 3] }
        function text(p, e, s) { while (p < e) { s = s (b[p] == 169 ? "(c)" : sprintf("%c", b[p])); p++ } return s }
        function hex(p, e, s)  { while (p < e) s = s sprintf("%02x", b[p++]); return s }
        { for (i = 1; i <= NF; i++) b[n++] = $i + 0 }
        END {
            for (tag = 8; tag < u32(0); tag += u32(tag)) {
                line = text(tag + 4, tag + 8)
                for (p = tag + 8; p < tag + u32(tag); p = e) {
                    e = p + u32(p)
                    if (text(p + 4, p + 8) != "data")
                        line = line ":" text(p + 12, e)
                    else
                        line = line " [" u32(p + 8) "]" (u32(p + 8) == 1 ? text(p + 16, e) : hex(p + 16, e))
                }
                print line
            }
        }' | grep -v ^FFog | sort
}

# round_trip NAME: with the tags on standard input, in ALS and in DST
round_trip() {
    echo "# $1"
    { echo ';FFMETADATA1'; sed 's/;/\\;/g'; } > tags.txt
    ffmpeg -i in.wav -i tags.txt -map_metadata 1 -t 0.1 in.flac
    ffmpeg -i in.flac -c:a als -bitexact "$1.m4a"
    ffmpeg -i "$1.m4a" -c copy copy.mov
    ffmpeg -i copy.mov back.flac
    ffmpeg -i plain.dff -i in.flac -map 0 -map_metadata 1 -c copy -bsf dsd_to_dst -bitexact dst.mp4
    boxes_of "$1.m4a"
    same "boxes of DST" "$(boxes_of "$1.m4a")" "$(boxes_of dst.mp4)"
    for file in "$1.m4a" back.flac dst.mp4; do
        same "$file" "$(tags_of in.flac)" "$(tags_of "$file")"
    done
}

run tests/tools/dsdgen -c 1 -n 4704 -t silence plain.dff

round_trip picard <<'END'
TITLE=One;Two
ARTIST=One;Two
ARTISTS=One; the first;Two
ALBUMARTIST=Various
DATE=1999-04-17
ORIGINALDATE=1970
TRACKNUMBER=3
TRACKTOTAL=12
TOTALTRACKS=12
DISCNUMBER=1
DISCTOTAL=2
BPM=96
COMPILATION=1
ARTISTSORT=One, Trio
ALBUMARTISTSORT=Various
WORK=Suite
MOVEMENT=2
LABEL=A Label
CATALOGNUMBER=A 1;A 2
RELEASETYPE=album;live
ISRC=XX0009900003
ENCODEDBY=Somebody
KEY=Am
REPLAYGAIN_TRACK_GAIN=-6.50 dB
MUSICBRAINZ_TRACKID=0001
ACOUSTID_ID=0002
MY OWN=a|b='c'
END

round_trip odd <<'END'
TRACKNUMBER=B1
TOTALTRACKS=9
DISCNUMBER=01/02
BPM=96.5
COMPILATION=yes
MOVEMENT=70000
publisher=A 'Publisher'|=
ORGANIZATION=Another
TSRC=XX0009900003
lyrics-eng=la
barcode=123
MusicBrainz Album Id=0003
MUSICBRAINZ_ALBUMID=0004
END

echo "# a tagger changes the track and one of the two original dates, and deletes the key"
printf '\000\004' | poke picard.m4a $(($(box_at picard.m4a trkn) + 22))
printf 1 | poke picard.m4a $(($(box_at picard.m4a originaldate) + 31))
printf free | poke picard.m4a $(($(box_at picard.m4a initialkey) - 44))
tags_of picard.m4a | grep -iE '^(total|track|orig|.*key)'

# box TYPE: around standard input
box() {
    contents=$(mktemp box.XXXXXX)
    cat > "$contents"
    be32 $(($(size_of "$contents") + 8))
    printf '%b' "$1"
    cat "$contents"
}
data()  { { be32 "$1"; be32 0; printf '%b' "$2"; } | box data; }
named() { { { be32 0; printf com.apple.iTunes; } | box mean; { be32 0; printf %s "$1"; } | box name; cat; } | box ----; }

# tagged FILE: the boxes on standard input go first in moov, where mutagen puts a file's first tags
tagged() {
    { be32 0; { be32 0; be32 0; printf mdirappl; zeros 9; } | box hdlr; box ilst; } | box meta | box udta > boxes
    moov=$(($(box_at bare.m4a moov) - 4))
    head -c "$moov" bare.m4a > "$1"
    { cat boxes; tail -c +$((moov + 9)) bare.m4a; } | box moov >> "$1"
}

echo "# a tagger's own boxes"
encode -t 0.1 bare.m4a
printf free | poke bare.m4a "$(box_at bare.m4a udta)"
{
    { data 1 One; data 1 Two; } | box '\0251ART'
    data 1 Jazz | box '\0251gen'
    data 1 Folk | box '\0251gen'
    data 2 '\0000T\0000\0351' | box '\0251nam'
    data 1 'One, Trio' | box soar
    data 0 '\0000\0000\0000\0003\0000\0014\0000\0000' | box trkn
    data 0 '\0000\0000\0000\0000\0000\0002' | box disk
    data 21 '\0001\0000' | box tmpo
    data 1 Somebody | box '\0251too'
    { data 1 0001; data 1 0002; } | named 'MusicBrainz Artist Id'
    data 1 '-1 dB' | named replaygain_album_gain
    { data 1 a; data 1 b; } | named Other
} | tagged tagger.m4a
ffmpeg -i tagger.m4a back.flac
! grep -aqi major_brand back.flac || die "the MP4 file's brand has become a tag"
tags_of back.flac

echo "# from a pipe"
ffmpeg -i in.flac -c:a als -movflags faststart fast.m4a
same tags "$(tags_of fast.m4a)" "$(piped fast.m4a tags_of -)"

echo "# past the limit"
data 1 x | box '\0251cmt' > many
for _ in $(seq 12); do
    cat many many > twice
    mv twice many
done
tagged many.m4a < many
logs 'too many' ffmpeg -v verbose -i many.m4a -f null -
