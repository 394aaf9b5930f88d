# Read the names of our files, then gcov's listings for FATE and for the fuzz targets.
# A line of a header counts as reached if it is in any of its users.

function row(name, lines, fate, fuzz, either) {
    printf "%-44s %6d %6.1f %6.1f %6.1f\n", name, lines, 100 * fate / lines, 100 * fuzz / lines, 100 * either / lines
}

BEGIN { FS = ":" }
FNR == 1 { input++ }
input == 1 { names[++files] = $0; next }

$2 + 0 == 0 && $3 == "Source" { file = $4; sub(/^\.\//, "", file) }

$2 + 0 > 0 && $1 !~ /-$/ {
    line = $2 + 0
    text[file, line] = substr($0, length($1 $2) + 3)
    if (line > last[file])
        last[file] = line
    if ($1 ~ /[0-9]/)
        reached[input, file, line] = 1
}

END {
    printf "%-44s %6s %6s %6s %6s\n", "per cent of lines", "lines", "FATE", "fuzz", "either"
    printf "" > missed
    for (i = 1; i <= files; i++) {
        file = names[i]
        lines = fate = fuzz = either = 0
        for (line = 1; line <= last[file]; line++) {
            if (!((file, line) in text))
                continue
            lines++
            fate += (2, file, line) in reached
            fuzz += (3, file, line) in reached
            if ((2, file, line) in reached || (3, file, line) in reached)
                either++
            else
                print file ":" line ":" text[file, line] > missed
        }
        if (lines)
            row(file, lines, fate, fuzz, either)
        all_lines += lines; all_fate += fate; all_fuzz += fuzz; all_either += either
    }
    row("all", all_lines, all_fate, all_fuzz, all_either)
}
