# What the scripts share. Sourcing it moves to the top of the source tree.
# shellcheck shell=bash disable=SC2034

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
top=$PWD

build_packages=(build-essential autoconf automake libtool pkg-config libi2c-dev libsystemd-dev libconfig-dev)
bus_packages=(dbus-daemon systemd)
panel_packages=(libgtk-4-dev)
test_packages=("${build_packages[@]}" "${bus_packages[@]}" "${panel_packages[@]}" check libumockdev-dev umockdev
    python3-pytest python3-gi locales i2c-tools xvfb xdotool fonts-dejavu-core adwaita-icon-theme groff-base
    desktop-file-utils)

say() {
    printf '\n== %s\n' "$*"
}

# Installs those that are missing, and says so first.
need_packages() {
    local package missing=() as_root=()

    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian. Make sure that you have the equivalents of: $*" >&2
        return
    fi
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    say "Installing missing Debian packages: ${missing[*]}"
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq || echo "Some package lists could not be updated; trying with the rest." >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# build FOLDER [CONFIGURE ARGUMENT...]: configures only when the arguments are new to the folder.
build() {
    local folder=$1
    shift

    say "Building in $folder"
    [[ -x configure ]] || autoreconf --install 2>&1 | sed '/installing\|libtoolize/d'
    mkdir -p "$folder"
    if [[ ! -f $folder/Makefile || $(cat "$folder/arguments" 2>/dev/null) != "$*" ]]; then
        (cd "$folder" && "$top/configure" --quiet "$@")
        make_in "$folder" clean >/dev/null
        echo "$*" >"$folder/arguments"
    fi
    make_in "$folder"
}

make_in() {
    make --silent --no-print-directory -j"$(nproc)" -C "$@"
}
