# Prints the results as Markdown, aligned so that they also read well in a terminal.

# a / b to three significant digits
function ratio(a, b,    r) {
    if (a == "-" || b == "-")
        return "-"
    r = a / b
    return sprintf(r >= 99.95 ? "%.0f" : r >= 9.995 ? "%.1f" : r >= 0.9995 ? "%.2f" : "%.3f", r)
}

# Add a cell to the row. A column that holds only "-" is not printed.
function cell(text) {
    table[rows + 0, ++columns] = text
    if (length(text) > width[columns])
        width[columns] = length(text)
    if (rows && text != "-")
        filled[columns] = 1
}

function end_row() {
    rows++
    last_column = columns
    columns = 0
}

# The titles are separated by "|"; the first texts columns are aligned left.
function start_table(titles, texts,    title, count, i) {
    split("", width)
    split("", filled)
    rows = 0
    text_columns = texts
    count = split(titles, title, "|")
    for (i = 1; i <= count; i++)
        cell(title[i])
    end_row()
}

function print_table(    r, c, line, rule, dashes) {
    for (r = 0; r < rows; r++) {
        line = rule = "|"
        for (c = 1; c <= last_column; c++) {
            if (!(c in filled))
                continue
            line = line sprintf(" %" (c <= text_columns ? "-" : "") width[c] "s |", table[r, c])
            dashes = sprintf("%" width[c] "s", "")
            gsub(/ /, "-", dashes)
            rule = rule "-" dashes (c <= text_columns ? "-|" : ":|")
        }
        print line
        if (!r)
            print rule
    }
    print ""
}

function encoder(n) {
    if (family[n] == "level")  return "ALS level " setting[n]
    if (family[n] == "rlslms") return "ALS -rlslms " setting[n]
    if (family[n] == "dst")    return "DST"
    if (family[n] == "given")  return "DST as it came"
    return family[n] " " setting[n]
}

function speed_table(    n, f) {
    print "### Speed\n"
    start_table("Work|Peer|x real time|x peer|With AVX-512, x peer|Plain C, x peer|x plain C|Two threads, x one", 2)
    for (n = 1; n <= speeds; n++) {
        split(speed[n], f, "\t")
        cell(f[2])
        cell(f[5] == "-" ? "-" : f[4])
        cell(ratio(f[3], f[6]))
        cell(ratio(f[5], f[6]))
        cell(ratio(f[5], f[7]))
        cell(ratio(f[5], f[8]))
        cell(ratio(f[8], f[6]))
        cell(ratio(f[9], f[10]))
        end_row()
    }
    print_table()
}

function size_row(n,    i, base) {
    i = input_of[n]
    base = (i in flac8) ? flac8[i] : 0
    cell(is_dsd[i] ? sprintf("%s, %.0f s", input_name[i], duration[i]) : "-")
    cell(encoder(n))
    cell(sprintf("%.2f", percent(n)))
    cell(base ? sprintf("%.2f", 100 * bytes[n] / bytes[base]) : "-")
    cell(ratio(duration[i], encoding[n]))
    cell(base ? ratio(encoding[base], encoding[n]) : "-")
    cell(ratio(duration[i], decoding[n]))
    end_row()
}

function start_size_table(title) {
    print "### " title "\n"
    start_table("Input|Encoder|Size, %|% of flac -8|Encoding, x real time|x flac -8|Decoding, x real time", 2)
}

function size_rows(i,    order, count, k, n) {
    count = split("level rlslms dst given flac wavpack reference", order, " ")
    for (k = 1; k <= count; k++)
        for (n = 1; n <= sizes; n++)
            if (input_of[n] == i && family[n] == order[k])
                size_row(n)
}

END {
    print about ".\n"
    print "![Size against encoding speed](performance.svg)\n"
    speed_table()
    for (i = 1; i <= inputs && !is_dsd[i]; i++) {
        start_size_table(sprintf("Size: %s, %.0f s", input_name[i], duration[i]))
        size_rows(i)
        print_table()
    }
    start_size_table("Size: DSD")
    for (; i <= inputs; i++)
        size_rows(i)
    print_table()
}
