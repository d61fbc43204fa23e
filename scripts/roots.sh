# shellcheck shell=bash
# Throw-away Debian systems in folders, for the version matrix and the install tests.
# shellcheck source=scripts/setup.sh
. "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

# They are kept between runs; remove the folder to start afresh.
roots=${KEA_CIVIC_ROOTS:-/var/cache/kea-civic-roots}

[ "$(id -u)" = 0 ] || exec sudo --preserve-env=KEA_CIVIC_ROOTS,DEBIAN_MIRROR "$0" "$@"
install_packages debootstrap debian-archive-keyring git

# shellcheck disable=SC2016 # $(REPO_URI) is apt's own notation.
mirror=${DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)}

# fresh_root NAME SUITE: makes $roots/NAME a minimal Debian system.
fresh_root() {
    local base=$roots/base-$2
    if [ ! -d "$base" ]; then
        echo "Making a minimal Debian $2" >&2
        rm -rf "$base.part"
        mkdir -p "$base.part" "$roots/archives"
        # A mount that debootstrap leaves behind must not outlive it.
        unshare --mount debootstrap --variant=minbase "$2" "$base.part" "$mirror" >"$base.log" ||
            { tail "$base.log" >&2 && return 1; }
        printf '#!/bin/sh\nexit 101\n' >"$base.part/usr/sbin/policy-rc.d"
        chmod +x "$base.part/usr/sbin/policy-rc.d"
        { apt-config dump Acquire::http && echo 'Acquire::Retries "3";'; } \
            >"$base.part/etc/apt/apt.conf.d/50host"
        mv "$base.part" "$base"
    fi
    echo force-unsafe-io >"$base/etc/dpkg/dpkg.cfg.d/throw-away"
    rm -rf "${roots:?}/$1"
    cp -a "$base" "$roots/$1"
}

# copy_project FOLDER: the files of the working tree that git knows or would add.
copy_project() {
    rm -rf "$1"
    mkdir -p "$1"
    git -c safe.directory="$root" -C "$root" ls-files -z --cached --others --exclude-standard |
        tar -C "$root" --null --ignore-failed-read -T - -c | tar -C "$1" -x --no-same-owner
}

# in_root NAME COMMAND...: runs it there, with mounts and processes that end with it.
in_root() {
    # shellcheck disable=SC2016
    unshare --mount --pid --fork --kill-child sh -ec '
        archives=$1
        mount --bind "$0" "$0"
        cd "$0"
        mount -t proc none proc
        mount --rbind /dev dev
        mount --rbind /sys sys
        mount --bind "$archives" var/cache/apt/archives
        cp -L /etc/resolv.conf /etc/hosts etc/ || true
        shift
        chroot . env -i PATH=/usr/local/bin:/usr/bin:/usr/sbin HOME=/root LANG=C.UTF-8 "$@"
        exit' "$roots/$1" "$roots/archives" "${@:2}"
}
