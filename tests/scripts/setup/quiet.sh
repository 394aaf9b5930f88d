#!/bin/sh
# A build says nothing but its errors, however much other jobs print after them.
. "$MODULE/tests/scripts/lib.sh"

cat > build <<'END'
#!/bin/sh
steps() { for i in 1 2 3 4 5 6 7 8 9; do printf 'CC\t%s.o\n%s.c:1: warning: unused\n' "$1$i" "$1$i"; done; }
steps a
[ -n "$1" ] || exit 0
echo "$1" >&2
for name in b c d e f; do steps $name; done
exit 2
END
chmod +x build

"$MODULE/ffbuild/quiet.sh" make.log ./build 2>&1
echo "lines in the log: $(grep -c . make.log)"
for error in 'x.c:3: error: no' "x.o: undefined reference to y" 'make: *** No rule'; do
    fails . "$MODULE/ffbuild/quiet.sh" make.log ./build "$error" > /dev/null
    echo "$(grep -c . log) lines, with $(grep -v warning log | paste -s -d ';' -)"
done
