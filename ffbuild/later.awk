# Print one of our files without what refers to files that a later patch adds.
# Set "file" to its path, and "left" to a file that lists those.

BEGIN {
    library = file
    sub(/\/.*/, "", library)
    while ((getline path < left) > 0) {
        if (split(path, part, "/") > 3 && part[1] == "libavcodec")
            later[part[2] "/" part[3]] = 1
        if (sub(/\.(c|asm|S)$/, ".o", path))
            later[path] = 1
    }
    split(file, part, "/")
    codec = part[2]
}

# A statement of a Makefile waits for all of its objects, and so do the users of a variable.
file ~ /^libav.*Makefile$/ {
    statement = statement $0 "\n"
    if (/\\$/)
        next
    words = split(statement, word, /[ \t\n]+/)
    waits = 0
    for (i = 2; i <= words; i++)
        if ((library "/" word[i]) in later || word[i] in later)
            waits = 1
    if (waits)
        later["$(" word[1] ")"] = 1
    else
        printf "%s", statement
    statement = ""
    next
}

/^#if ARCH_X86/     { dropping = ("x86/" codec) in later }
/^#if ARCH_AARCH64/ { dropping = ("aarch64/" codec) in later }
!dropping
/^#endif/           { dropping = 0 }
