#!/bin/sh
# Broken unit sizes lose nothing, and damage across units loses only those.
. "$MODULE/tests/scripts/als-container/common.sh"

# survives MESSAGE HASH: damaged.als
survives() {
    hash_of -i damaged.als > got 2> log
    says "$1"
    same "audio" "$2" "$(cat got)"
    same "seek" "$(part 22400)" "$(hash_of -ss 2.8 -i damaged.als 2> /dev/null)"
    fails "$1" hash_of -err_detect explode -i damaged.als > /dev/null
}

# wipe FIRST END: from within the unit FIRST to within the one before END
wipe() {
    from=$(($(unit_at frames.als "$1") + 300))
    zeros $(($(unit_at frames.als "$2") - 300 - from)) | poke damaged.als $from
}

make_forms
for unit in 0 5 12; do
    at=$(unit_at frames.als $unit)
    for size in 0 0xFFFFFFFF $(($(peek frames.als "$at" 4) + 1)); do
        cp frames.als damaged.als
        be32 "$size" | poke damaged.als "$at"
        survives 'The stored size .* is wrong' "$source"
    done
    same "from a pipe" "$source" "$(piped damaged.als hash_of -i - 2> /dev/null)"

    cp header.als damaged.als
    be32 1000 | poke damaged.als $(($(unit_at none.als 0) + 4 * unit))
    survives 'The stored size .* is wrong' "$source"
done

cp frames.als damaged.als
wipe 2 5
survives ': [0-9]+ samples are lost' "$(muted 2 5)"
same "from a pipe" "$(muted 2 5)" "$(piped damaged.als hash_of -i - 2> /dev/null)"
wipe 7 9
survives 'estimated [0-9]+ samples are lost' "$(muted 2 5 7 9)"

# Without sizes nothing can be found after damage.
for file in none.als no-ra.als; do
    cp $file damaged.als
    zeros 400 | tr '\000' '\377' | poke damaged.als "$(unit_at $file 5)"
    hash_of -i damaged.als > got 2> log
    says '[0-9]+ samples .* were recovered'
    same "audio" "$(part 0 "$(says '[0-9]+ samples' | cut -d ' ' -f 1)")" "$(cat got)"
done
