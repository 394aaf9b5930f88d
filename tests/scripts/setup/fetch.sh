#!/bin/sh
# Getting FFmpeg: the cache, then apt, then the pinned download. apt-get is a
# mock and the download is a local file, so nothing leaves this machine.
. "$MODULE/tests/scripts/lib.sh"

mkdir bin
cat > bin/apt-get <<'END'
#!/bin/sh
case "$APT: $*" in
broken:*|*' download '*) exit 100 ;;
*' indextargets '*)      echo file:/mirror/ ;;
*' source '*)            grep -q " file:/mirror/ ${SUITE:-trixie} main\$" sources.list &&
                         echo 'from apt' > "ffmpeg_$APT.orig.tar.xz" ;;
esac
END
chmod +x bin/apt-get
export PATH="$PWD/bin:$PATH" XDG_CACHE_HOME="$PWD/cache" FFMPEG_URL="file://$PWD/release"
FFMPEG_URL=$(echo "$FFMPEG_URL" | sed 's/ /%20/g')
echo 'from the download' > release

# fetch APT [SHA256]: APT is the version that the mock has, or "broken"
fetch() (
    export APT="$1" work="$PWD/work" log="$PWD/fetch.log"
    rm -rf work
    mkdir work
    for script in common apt host; do
        # shellcheck source=/dev/null
        . "$MODULE/ffbuild/$script.sh"
    done
    choose_host "${MAJOR:-7}"
    pinned_sha256=${2:-$pinned_sha256}
    tarball=$(find_host) || exit
    echo "${tarball#"$PWD"/}: $(cat "$tarball")"
)

echo '# a download with another hash is refused and not kept'
fails SHA-256 fetch broken > message
sed 's/file:[^ ]*/URL/' message
[ ! -e cache ] || die "a refused download was cached"

echo '# without apt, or if it has another series'
for apt in broken 8.0; do
    rm -rf cache
    fetch $apt "$(sha256sum < release | cut -d ' ' -f 1)"
done

echo '# apt comes before the download, with any 7.1.x'
rm -r cache
fetch 7.1.12

echo '# the cache comes before both, newest first'
echo older > cache/ffmpeg-als-dst/ffmpeg-7.1.9.tar.xz
rm release
fetch broken

echo '# another major version'
(export MAJOR=8 SUITE=sid; fetch 8.1.7)

echo '# with nothing to be had'
rm -r cache
fails 'cannot get' fetch broken > message
sed "s|$PWD/||" message
