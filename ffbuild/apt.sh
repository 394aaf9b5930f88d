# shellcheck shell=sh
# Fetch files through apt with private lists and caches, which needs no root and
# changes nothing on the machine. apt verifies all that it fetches. The caller
# sets $log to a log file, and $work to a scratch folder that apt's own user can
# read and whose path has no space.
: "${work:?}" "${log:?}"

# private_apt NAME COMMAND ARG...: apt on the state in $work/NAME, downloading there
private_apt() (
    state=$work/$1 program=apt-get
    shift
    [ "$1" != madison ] || program=apt-cache
    mkdir -p "$state/lists/partial" "$state/cache" && cd "$state" || exit
    # The hooks would refresh or empty the machine's own caches.
    printf '#clear APT::Update::%s;\n' Pre-Invoke Post-Invoke Post-Invoke-Success > hooks.conf
    [ ! -e sources.list ] ||
        set -- -o Dir::Etc::SourceList="$state/sources.list" -o Dir::Etc::SourceParts=/dev/null "$@"
    $program -q -c hooks.conf -o Dir::State::Lists="$state/lists" -o Dir::Cache="$state/cache" \
        -o Acquire::Languages=none "$@" 2>> "$log"
)

# Read the package lists of the machine's own sources, once. A source that is
# out of reach matters only if a later download needs it.
apt_ready() {
    have apt-get || return
    [ -d "$work/system" ] || private_apt system update >> "$log" || :
}

# apt_unpack PACKAGE DIR: unpack a binary package, without installing it
apt_unpack() {
    apt_ready && private_apt system download "$1" >> "$log" && mkdir -p "$2" &&
        dpkg-deb -x "$work/system/$1"_*.deb "$2"
}

# apt_source SUITE PACKAGE MAJOR: fetch a Debian source package into $work/SUITE,
# from the mirror that the machine uses. A suite may hold several major versions.
apt_source() {
    apt_ready || return
    # shellcheck disable=SC2016 # apt expands it
    mirror=$(private_apt system indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
    [ -n "$mirror" ] || return

    # The installed keyring may be older than the suite's signing keys.
    keyring=/usr/share/keyrings/debian-archive-keyring.gpg
    apt_unpack debian-archive-keyring "$work/keys" && keyring=$work/keys$keyring

    mkdir -p "$work/$1"
    echo "deb-src [signed-by=$keyring] $mirror $1 main" > "$work/$1/sources.list"
    private_apt "$1" update >> "$log" || return
    version=$(private_apt "$1" madison "$2" | awk -v major="$3" '$3 ~ "^([0-9]+:)?" major "[.]" { print $3; exit }')
    private_apt "$1" source --download-only "$2${version:+=$version}" >> "$log"
}
