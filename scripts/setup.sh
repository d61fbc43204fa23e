# shellcheck shell=bash
# What the scripts share: installing packages, building, and entering private namespaces.

set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${KEA_CIVIC_BUILD:-$root/build}
PATH=$PATH:/usr/sbin:/sbin

build_packages=(gcc g++ meson pkg-config kea-dev libboost-dev libssl-dev libxml2-dev
    libsqlite3-dev libutf8proc-dev libcsv-dev libjansson-dev libpcre2-dev libxxhash-dev iso-codes
    libzip-dev libxlsxwriter-dev libmicrohttpd-dev libgnutls28-dev libseccomp-dev)
network_packages=(kea-dhcp4-server kea-dhcp6-server isc-dhcp-client isc-dhcp-relay iproute2 mount
    curl openssl)
test_packages=(libgtest-dev libgmock-dev nlohmann-json3-dev kea-admin tshark sqlite3 strace rsync
    socat jq nftables dhcpcd-base zip unzip lldpd kamailio kamailio-utils-modules
    libxml2-utils python3-jinja2)

# Others' programs that some tests hand our output to. They are large, so those tests skip without
# them, and only WITH_PEERS=yes installs them.
peer_packages=(chromium libreoffice-calc-nogui prometheus postgresql mariadb-server)

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_packages() {
    local package missing=()
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian, so install the equivalents of these yourself: $*" >&2
        return
    fi
    for package; do
        [ "$(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing ${missing[*]}" >&2
    as_root apt-get update -qq >&2 || true
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
    # Debian starts a server when it is installed; these are only here to be run by the scripts.
    for package in "${missing[@]}"; do
        if [[ -d /run/systemd/system && $package =~ (-server|-relay|^lldpd|^prometheus|^postgresql|^kamailio)$ ]]; then
            as_root systemctl disable --now "${package/mariadb-server/mariadb}"
        fi
    done
}

# build_project FOLDER [MESON OPTION...]
build_project() {
    local folder=$1 output
    shift
    if [ ! -f "$folder/build.ninja" ]; then
        echo "Building in $folder" >&2
        output=$(meson setup "$folder" "$root" "$@" 2>&1) || { echo "$output" >&2 && return 1; }
    elif [ $# -gt 0 ]; then
        meson configure "$folder" "$@" >/dev/null
    fi
    output=$(ninja -C "$folder" --quiet 2>&1) || { echo "$output" >&2 && return 1; }
}

# Runs a command as root of new network, mount and process namespaces. Whatever it starts ends
# with it, and it cannot reach the host's network.
isolated() {
    local private=(--net --mount --pid --fork --kill-child --mount-proc)
    if [ "$(id -u)" = 0 ]; then
        unshare "${private[@]}" "$@"
    elif unshare --map-root-user "${private[@]}" mount -t tmpfs none /run 2>/dev/null; then
        unshare --map-root-user "${private[@]}" "$@"
    else
        sudo unshare "${private[@]}" "$@"
    fi
}

# Installs and builds what the tests and the benchmark need.
prepare_tests() {
    install_packages "${build_packages[@]}" "${network_packages[@]}" "${test_packages[@]}"
    [ "${WITH_PEERS:-}" != yes ] || install_packages "${peer_packages[@]}"
    build_project "$build" -Dtests=true "$@"
}
