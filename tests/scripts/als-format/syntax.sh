#!/bin/sh
# Random legal syntax decodes alike with all kernels and in plain C.
# With "reference", the MPEG decoder has to agree, which vouches for the hashes.
# shellcheck source=tests/scripts/lib.sh
. "$MODULE/tests/scripts/lib.sh"

for seed in $(seq 0 39); do
    case $(run tests/tools/alsgen "$seed" in.als) in
    8)  format=u8 ;;
    16) format=s16le ;;
    24) format=s24le ;;
    *)  format=s32le ;;
    esac
    ffmpeg -err_detect explode -threads 2 -i in.als -f $format ours
    if [ "${1-}" = reference ]; then
        # It exits with 2 on a stream that has no CRC.
        "$MP4ALS" -x in.als theirs > log 2>&1 || [ $? = 2 ]
    else
        ffmpeg -cpuflags 0 -threads 1 -i in.als -f $format theirs
    fi
    cmp ours theirs
    echo "$seed $format $(md5sum < ours | cut -c1-32)"
done
