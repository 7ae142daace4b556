# What the scripts share. Sourcing it moves to the top of the source tree.
# shellcheck shell=bash disable=SC2034

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
top=$PWD

build_packages=(build-essential autoconf automake libtool pkg-config libi2c-dev libsystemd-dev libconfig-dev lowdown)
bus_packages=(dbus-daemon systemd)
panel_packages=(libgtk-4-dev)
test_packages=("${build_packages[@]}" "${bus_packages[@]}" "${panel_packages[@]}" check libumockdev-dev umockdev
    python3-pytest python3-pytest-xdist python3-gi locales i2c-tools xvfb xdotool fonts-dejavu-core adwaita-icon-theme
    groff-base desktop-file-utils busybox dash)

say() {
    printf '\n== %s\n' "$*"
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# when_unlocked COMMAND...: runs apt-get or dpkg, and waits up to ten minutes while another one has its lock.
# apt's own DPkg::Lock::Timeout does not cover the locks on its lists and downloads.
when_unlocked() {
    local errors status has_said='' deadline=$((SECONDS + 600))

    while :; do
        status=0
        { errors=$("$@" 2>&1 >&3) || status=$?; } 3>&1
        [[ $status != 0 && $errors =~ Could\ not\ get\ lock|locked\ by\ another && $SECONDS -lt $deadline ]] || break
        [[ $has_said ]] || echo "Waiting for another package manager to finish." >&2
        has_said=yes
        sleep 1
    done
    [[ -z $errors ]] || echo "$errors" >&2
    return "$status"
}

apt_get() {
    when_unlocked as_root env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get -qq "$@"
}

# A name without an architecture means this machine's own.
is_installed() {
    local wanted=${1#*:}

    [[ $1 == *:* ]] || wanted="(all|$(dpkg --print-architecture))"
    [[ $(dpkg-query -W -f '<${db:Status-Status} ${Architecture}>' "${1%:*}" 2>/dev/null) =~ \<installed\ $wanted\> ]]
}

# Installs those that are missing, and says so first.
need_packages() {
    local package missing=()

    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian. Make sure that you have the equivalents of: $*" >&2
        return
    fi
    for package; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    say "Installing missing Debian packages: ${missing[*]}"
    apt_get update || echo "Some package lists could not be updated; trying with the rest." >&2
    apt_get install -y --no-install-recommends "${missing[@]}"
}

# configure_in FOLDER [ARGUMENT...]: does nothing unless the arguments are new to the folder.
configure_in() {
    local folder=$1
    shift

    [[ -x configure ]] || autoreconf --install 2>&1 | sed '/installing\|libtoolize/d'
    mkdir -p "$folder"
    if [[ ! -f $folder/Makefile || $(cat "$folder/arguments" 2>/dev/null) != "$*" ]]; then
        (cd "$folder" && "$top/configure" --quiet "$@")
        make_in "$folder" clean >/dev/null
        echo "$*" >"$folder/arguments"
    fi
}

# build FOLDER [CONFIGURE ARGUMENT...]
build() {
    say "Building in $1"
    configure_in "$@"
    make_in "$1"
}

make_in() {
    make --silent --no-print-directory -j"$(nproc)" -C "$@"
}

# unpack_release FOLDER: the tarball of `make dist`, as FOLDER/procamp-VERSION.
unpack_release() {
    configure_in build/dist --disable-tests
    rm -f build/dist/procamp-*.tar.xz
    make_in build/dist dist
    mkdir -p "$1"
    tar -xf build/dist/procamp-*.tar.xz -C "$1"
}
