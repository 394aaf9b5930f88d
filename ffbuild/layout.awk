# Check the layout of the sources named on standard input: includes point down the
# list below, and no folder is crowded. Print each include of our own, for tsort.

BEGIN {
    folders = split("tools/alsarchive fftools libavformat/als libavformat/dsd libavformat libavcodec/bsf " \
                    "libavcodec/als/enc libavcodec/als/search libavcodec/als/dec libavcodec/als/rlslms " \
                    "libavcodec/als/format libavcodec/dst/enc libavcodec/dst libavcodec", folder, " ")
    MAX_FILES = 40
}

function fault(text) {
    print text | "cat >&2"
    status = 1
}

function directory(path) {
    sub(/\/[^\/]*$/, "", path)
    return path
}

# Kernels stand with the folder that they mirror; tests and examples stand above all.
function level(path,    i) {
    sub(/\/(x86|aarch64)\//, "/", path)
    for (i = 1; i <= folders; i++)
        if (index(path, folder[i] "/") == 1)
            return i
    return 0
}

{
    ours[$0] = 1
    if (++files[directory($0)] == MAX_FILES + 1)
        fault(directory($0) " has more than " MAX_FILES " files")
}

END {
    for (file in ours) {
        while (file ~ /\.[ch]$/ && (getline line < file) > 0) {
            if (split(line, word, "\"") < 3 || word[1] !~ /^# *include/)
                continue
            header = (directory(file) "/" word[2]) in ours ? directory(file) "/" word[2] : word[2]
            if (!(header in ours))
                continue
            if (level(header) < level(file) || (file ~ /^libavformat\/als\// && header ~ /^libavformat\/dsd\//))
                fault(file " may not include " header)
            print file, header
        }
        close(file)
    }
    exit status
}
