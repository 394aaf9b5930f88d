# shellcheck shell=sh
# Find FFmpeg's source and make a private copy of it. Needs common.sh and apt.sh.
: "${work:?}" "${log:?}"

cache=${XDG_CACHE_HOME:-${HOME:-}/.cache}/ffmpeg-als-dst

# choose_host MAJOR: the release to download, and the Debian suite that has its series
choose_host() {
    case $1 in
    7) pinned_version=7.1.5 suite=trixie pinned_sha256=de668509caf9e35e3cd162473441fdb29538c6d96ed080292b3cf9e6fc5d558f ;;
    8) pinned_version=8.1.2 suite=sid    pinned_sha256=464beb5e7bf0c311e68b45ae2f04e9cc2af88851abb4082231742a74d97b524c ;;
    9) pinned_version=9.0.2 suite=sid    pinned_sha256=8c3850283eb25fa026482078a04051e0be17347b09ef81a0849bec15a96e002e ;;
    *) die "there is no FFmpeg $1 to fetch; this module supports $supported" ;;
    esac
    series=${pinned_version%.*}
    pinned_url=${FFMPEG_URL:-https://ffmpeg.org/releases/ffmpeg-$pinned_version.tar.xz}
}

supported='FFmpeg 7.1.x, 8.x and 9.0.x'
choose_host 7

sha256() {
    if have sha256sum; then
        sha256sum
    elif have shasum; then
        shasum -a 256
    else
        openssl dgst -sha256 -r
    fi < "$1" | cut -d ' ' -f 1
}

# download URL SHA256 FILE
download() {
    if have curl; then
        curl -fsSL --connect-timeout 30 -o "$3" "$1"
    elif have wget; then
        wget -T 30 -O "$3" "$1"
    else
        warn "neither curl nor wget is installed"
        return 1
    fi 2>> "$log" || return
    [ "$(sha256 "$3")" = "$2" ] || die "$1 does not have the expected SHA-256, $2"
}

# The newest cached tarball, if any.
cached_host() {
    find "$cache/." -name "ffmpeg-$series.*tar.xz" 2> /dev/null | sed 's,.*/,,' | sort -t . -k 3,3n | tail -n 1 |
        while read -r name; do printf '%s\n' "$cache/$name"; done
}

# keep TARBALL VERSION: move it to the cache, where it appears whole or not at all
keep() {
    if ! mkdir -p "$cache" 2> /dev/null || [ ! -w "$cache" ]; then
        cache=${log%/*}
    fi
    mv "$1" "$cache/partial.$$"
    mv "$cache/partial.$$" "$cache/ffmpeg-$2.tar.xz"
}

fetch_with_apt() {
    have apt-get || return
    say "Fetching FFmpeg's source through apt, from Debian's source package"
    apt_source "$suite" ffmpeg "${series%.*}" || return
    for tarball in "$work/$suite/ffmpeg_$series".*orig.tar.xz; do
        [ -f "$tarball" ] || return
        version=${tarball##*_}
        keep "$tarball" "${version%.orig.tar.xz}"
    done
}

fetch_release() {
    say "Downloading $pinned_url"
    download "$pinned_url" "$pinned_sha256" "$work/release" && keep "$work/release" "$pinned_version"
}

# Print the path of a tarball of the chosen series, fetching one if none is cached.
find_host() {
    [ -n "$(cached_host)" ] || fetch_with_apt || fetch_release ||
        die "cannot get FFmpeg's source (see $log)." \
            "Get ffmpeg-$pinned_version.tar.xz yourself, and run ./configure --ffmpeg=THAT_FILE"
    cached_host
}

# check_host DIR NAME: stop unless DIR holds a supported version
check_host() {
    if [ ! -f "$1/RELEASE" ] || [ ! -f "$1/libavcodec/allcodecs.c" ]; then
        die "$2 is not FFmpeg's source"
    fi
    version=$(cat "$1/RELEASE")
    case $version in
    7.1|7.1.[0-9]*|8.[01]|8.[01].[0-9]*|9.0|9.0.[0-9]*) ;;
    *) die "$2 is FFmpeg $version; this module supports $supported" ;;
    esac
}

# unpack_host DIR_OR_TARBALL DIR: a writable copy that shares no file with the source
unpack_host() {
    rm -rf "$2.new"
    mkdir "$2.new"
    if [ -d "$1" ]; then
        check_host "$1" "$1"
        for entry in "$(cd "$1" && pwd -P)"/*; do
            # The build folder may itself lie inside the source.
            case $(cd "$2.new" && pwd -P) in "$entry"/*) continue ;; esac
            cp -RLp "$entry" "$2.new"
        done
    else
        [ -f "$1" ] || die "$1 does not exist"
        # BusyBox's tar may have to be told.
        case $1 in *.xz) packing=J ;; *.gz) packing=z ;; *.bz2) packing=j ;; *) packing='' ;; esac
        if ! tar "-xo${packing}f" "$1" -C "$2.new" --strip-components=1 2>> "$log"; then
            case $1 in *.xz) need xz xz-utils ;; esac # only GNU tar needs it
            die "cannot unpack $1: it is damaged, or not a tarball"
        fi
        check_host "$2.new" "$1"
    fi
    chmod -R u+w "$2.new"
    [ ! -e "$2.new/ffbuild/config.mak" ] || $(gnu_make) -C "$2.new" distclean >> "$log" 2>&1
    # Without this file FFmpeg would take its version from the enclosing git repository.
    [ -e "$2.new/VERSION" ] || cp "$2.new/RELEASE" "$2.new/VERSION"
    rm -rf "$2"
    mv "$2.new" "$2"
}

# host_id DIR_OR_TARBALL: a checksum of its contents
host_id() {
    if [ -d "$1" ]; then
        check_host "$1" "$1"
        (cd "$1" && find -L RELEASE configure Makefile ffbuild fftools lib* -type f -exec cksum {} + | sort)
    else
        [ -f "$1" ] || die "$1 does not exist"
        cksum < "$1"
    fi > "$work/contents"
    cksum < "$work/contents"
}
