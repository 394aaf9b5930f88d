#!/bin/sh
# A header past a limit, or larger than its file, is refused by name; so is a frame.
. "$MODULE/tests/scripts/als-container/common.sh"

# refused MESSAGE POSITION BYTE...
refused() {
    message=$1 at=$2
    shift 2
    cp in.als bad.als
    bytes "$@" | poke bad.als "$at"
    # No allocation may follow a size field's word.
    fails "$message" ffmpeg -max_alloc 2000000 -i bad.als -f null -
    fails "$message" piped bad.als ffmpeg -max_alloc 2000000 -i - -f null - > /dev/null
}

# 16-bit stereo, 1000 samples in frames of 256, no header or trailer; all zero blocks.
{ printf 'ALS\000'; be32 8000; be32 1000; bytes 0 1 4 0 255; zeros 21; } > in.als
ffmpeg -i in.als -f null -

refused 'sample rate'   4 0 0 0 0
refused 'channel count' 12 255 255
refused 'frame length'  12 1 255 36 255 255
refused 'header size'   22 127 255 255 255
refused 'trailer size'  26 255 255 255 254
refused 'aux data size' 21 1 0 0 0 0 0 0 0 0 4 0 0 1
refused 'truncated'     22 3 255 255 255
refused 'unit sizes'    8 255 255 255 254 0 1 36 0 0 1 128

# Trying every length for a last frame of 255 constant blocks, out of 256, would take minutes.
{ printf 'ALS\000'; be32 8000; be32 0xFFFFFFFF; bytes 0 255 4 255 255 0 0 0 0 128; zeros 8; be32 1; zeros 255; } > wide.als
logs truncated ffmpeg -i wide.als -c copy -f null -

# A count that is too high costs nothing either.
be32 0xFFFFFFFE | poke in.als 8
logs truncated ffmpeg -max_alloc 2000000 -i in.als -f null -

# One frame of two zero blocks. The first has 16 MCC stages that do nothing, and then 17.
{ printf 'ALS\000'; be32 8000; be32 256; bytes 0 1 4 0 255 0 0 0 4; zeros 14; bytes 128 0 128; } > stages.als
exact stages.als "$(zeros 1024 | hash_of -f s16le -ac 2 -i -)"
bytes 32 | poke stages.als 35
logs 'MCC stages above the limit' ffmpeg -i stages.als -f null -
