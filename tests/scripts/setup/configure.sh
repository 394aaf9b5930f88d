#!/bin/sh
# configure refuses what it cannot build on, by name and before it builds anything.
. "$MODULE/tests/scripts/lib.sh"

configure() {
    FFMPEG_URL=file:///nonexistent "$MODULE/configure" --build-dir=out "$@"
}

# refuses PATTERN OPTION...
refuses() {
    pattern=$1
    shift
    fails "$pattern" configure "$@" > message
    sed "s|$PWD/||" message
    [ ! -e out/tree/ffbuild/config.mak ] || die "configured in spite of $*"
}

# mock_source VERSION
mock_source() {
    mkdir -p "ffmpeg-$1/libavcodec" "ffmpeg-$1/ffbuild" "ffmpeg-$1/fftools"
    (cd "ffmpeg-$1" && echo "$1" > RELEASE && touch configure Makefile libavcodec/allcodecs.c)
}

configure --help | grep -e '^Usage' -e '--ffmpeg='

# Nothing is amiss for make before the first configure.
{ MAKEFLAGS='' make -s -C "$MODULE" BUILD=no-such-build fate-list > names; } 2>&1

for version in 6.1.2 7.0.3 7.10 7.1.git 8.0.git 10.0; do
    mock_source $version
    refuses supports --ffmpeg=ffmpeg-$version
done
tar -cf old.tar ffmpeg-6.1.2
refuses supports --ffmpeg=old.tar

mkdir empty
echo text > text.tar
refuses 'not FFmpeg'  --ffmpeg=empty
refuses 'not exist'   --ffmpeg=absent
refuses 'damaged'     --ffmpeg=text.tar
refuses 'to fetch'    --ffmpeg=6
refuses 'PATH'        --ffmpeg
refuses 'is missing'  --cc=no-such-compiler | sed 's/ (.*//'

# An x86 machine with a compiler, but neither nasm nor apt.
mkdir bin
for tool in cat chmod cksum cp dirname find grep make mkdir mktemp mv rm sed sort; do
    ln -s "$(command -v $tool)" bin
done
printf '#!/bin/sh\nif grep -q __x86_64__; then echo 1; fi\n' > bin/gcc
chmod +x bin/gcc
for version in 8.0 8.1.2 9.0.2 7.1.5; do
    mock_source $version
    fails nasm env CC= PATH="$PWD/bin" "$MODULE/configure" --build-dir=out --ffmpeg=ffmpeg-$version > message
done
cat message

# Each package manager is named, with its own name for the package.
for manager in dnf zypper pacman apk brew port pkg; do
    ln -s gcc bin/$manager
    # shellcheck disable=SC2016 # the other shell expands them
    PATH=$PWD/bin /bin/sh -c '. "$0"; for name do how_to_install "$name"; done' "$MODULE/ffbuild/common.sh" \
        build-essential nasm zlib1g-dev dpkg-dev | paste -s -d ';' -
    rm bin/$manager
done

# The source that the user named is left as it was.
find ffmpeg-7.1.5 ! -type d | sort
