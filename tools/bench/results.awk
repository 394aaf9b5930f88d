# Reads results.tsv, whose lines run.sh describes, for tables.awk and chart.awk.

BEGIN { FS = "\t" }

$1 == "about" { about = about (about == "" ? "" : "; ") $2 }

$1 == "input" {
    input_name[++inputs] = $2
    duration[inputs]     = $3
    input_bytes[inputs]  = $4
}

$1 == "size" {
    input_of[++sizes] = inputs
    family[sizes]     = $2
    setting[sizes]    = $3
    bytes[sizes]      = $4
    encoding[sizes]   = $5
    decoding[sizes]   = $6
    if ($2 == "flac" && $3 == "-8")
        flac8[inputs] = sizes
    if ($2 == "dst")
        is_dsd[inputs] = 1
}

$1 == "speed" { speed[++speeds] = $0 }

function percent(n) {
    return 100 * bytes[n] / input_bytes[input_of[n]]
}
