#!/bin/sh
# Package a finished build for Debian. Everything goes under /opt, out of the
# way of Debian's ffmpeg; /usr gets only names that the latter does not use.
# usage: deb.sh BUILD, from the top of the repository
set -eu
# shellcheck source=ffbuild/common.sh
. ffbuild/common.sh
need dpkg-deb dpkg
need dpkg-shlibdeps dpkg-dev
umask 022

name=ffmpeg-als-dst
build=$(cd "$1" && pwd)
work=$build/deb
stage=$work/debian/$name
architecture=$(dpkg --print-architecture)
version=$(cat VERSION)+ffmpeg$(cat "$build/tree/RELEASE")
package=$1/${name}_${version}_$architecture.deb
! is_cross "$build/tree" || die "make deb needs a build for this machine, not a cross build"

# A copy with the same options and another prefix needs little more than linking.
install_copy() {
    rm -rf "$work"
    mkdir "$work"
    for entry in tree deps options environment; do
        [ ! -e "$build/$entry" ] || cp -Rpd "$build/$entry" "$work"
    done
    set --
    while IFS= read -r option; do
        set -- "$@" "$option"
    done < "$build/options"
    { IFS= read -r cflags; IFS= read -r ldflags; } < "$build/environment"
    CC='' CFLAGS=$cflags LDFLAGS=$ldflags ./configure --build-dir="$work" --prefix=/opt/$name "$@"
    ${MAKE:-make} --no-print-directory -s BUILD="$copy" DESTDIR="$stage" install
}

link_into_usr() {
    mkdir -p "$stage/usr/bin" "$stage/usr/share/man/man1" "$stage/usr/share/doc/$name"
    ln -s /opt/$name/bin/ffmpeg     "$stage/usr/bin/$name"
    ln -s /opt/$name/bin/ffprobe    "$stage/usr/bin/ffprobe-als-dst"
    ln -s /opt/$name/bin/alsarchive "$stage/usr/bin/alsarchive"
    gzip -9n < docs/alsarchive.1 > "$stage/usr/share/man/man1/alsarchive.1.gz"
    cp -R README.md docs "$stage/usr/share/doc/$name"
    cp "$build/tree/LICENSE.md" "$stage/usr/share/doc/$name/copyright"
}

write_control() {
    mkdir "$stage/DEBIAN"
    : > "$work/debian/control"
    depends=$(cd "$work" && find "debian/$name/opt" -type f \( -path '*/bin/*' -o -name '*.so.*' \) \
        -exec dpkg-shlibdeps -O --warnings=0 -l"debian/$name/opt/$name/lib" {} +)
    cat > "$stage/DEBIAN/control" <<END
Package: $name
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-Local build} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk "$stage" | cut -f 1)
Depends: ${depends#*=}
Section: sound
Priority: optional
Description: FFmpeg with the MPEG-4 ALS and DST lossless audio codecs
 The programs $name, ffprobe-als-dst and alsarchive, and under
 /opt/$name the libraries and their headers.
END
}

say "Preparing a copy of the build for /opt/$name"
copy=$1/deb
install_copy
link_into_usr
write_control
chmod -R go-w,a+rX "$stage"
dpkg-deb --root-owner-group -z1 --build "$stage" "$package" > /dev/null
rm -rf "$work"
say "Wrote $package; install it with apt-get install $(absolute "$package")"
