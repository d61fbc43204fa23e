#!/usr/bin/env bash
# The stages of scripts/test-install. Each runs as root of a clean, throw-away Debian system that
# has the project in /srv/kea-civic.
set -euxo pipefail
[ "$0" = /srv/kea-civic/tests/install/stages.sh ] || exit 2
source=/srv/kea-civic
export DEBIAN_FRONTEND=noninteractive PATH=$PATH:/usr/local/sbin

get() {
    apt-get update -qq
    apt-get install -y -qq --no-install-recommends "$@"
}

# readme_block LANGUAGE N: the Nth such block under the README's "On your own Kea".
readme_block() {
    sed -n '/^## On your own Kea/,/^## Limits/s/^ *//p' $source/README.md |
        awk -v fence="\`\`\`$1" -v wanted="$2" \
            '$0 == "```" { on = 0 } on { print } $0 == fence { on = ++seen == wanted }' |
        sed "s/^sudo //; s/x86_64-linux-gnu/$(uname -m)-linux-gnu/"
}

wait_for() {
    for _ in $(seq 600); do
        if "$@"; then return; fi
        sleep 0.05
    done
    return 1
}

# The README's steps 2 and 3, from a folder that has examples/.
follow_readme() {
    readme_block sh 2 | bash -e
    readme_block json 1 | sed '$s/$/,/' >/tmp/hooks
    sed -i -e '/^"Dhcp[46]": {/r /tmp/hooks' -e 's/"interfaces": \[ *\]/"interfaces": [ "lan" ]/' \
        -e 's|"subnet": "2001:db8:1::/64",|& "interface": "lan",|' /etc/kea/kea-dhcp[46].conf
    kea-civic bind library --subnet 2001:db8:1::/64
    unshare --net bash "$0" serve_a_client
}

# Starts Kea as its systemd unit would.
serve_a_client() {
    echo 0 >/proc/sys/net/ipv6/conf/default/accept_dad
    ip link set lo up
    ip link add name lan up type veth peer name client
    ip link set client up
    ip address add 192.0.2.254/24 dev lan
    wait_for sh -c 'ip -6 address show scope link -tentative | grep -c inet6 | grep -qx 2'
    install -d -o _kea -g _kea -m 750 /run/kea /run/lock/kea /var/lib/kea /var/log/kea
    printf '#!/bin/sh\nPATH=%s\n. %s\n' "$PATH" $source/examples/dhclient-exit-hook >/tmp/script
    chmod +x /tmp/script
    for v in 4 6; do
        KEA_LOCKFILE_DIR=/run/lock/kea setpriv --reuid _kea --regid _kea --clear-groups \
            --inh-caps +net_raw,+net_bind_service --ambient-caps +net_raw,+net_bind_service \
            kea-dhcp$v -c /etc/kea/kea-dhcp$v.conf &
        local kea=$!
        dhclient -$v -d --no-pid -cf $source/examples/dhclient.conf -sf /tmp/script client &
        wait_for test -e /run/civic/client.v$v.xml
        grep '<BLD>Library</BLD>' /run/civic/client.v$v.xml
        grep "^Uid:.$(id -u _kea)" /proc/$kea/status
    done
    kea-civic status
    # With only the capabilities that its unit leaves it.
    setpriv --no-new-privs --bounding-set "-all$(sed -n 's/^CapabilityBoundingSet=/ /p' \
        $source/held/*.service.in | sed 's/ CAP_/,+/g' | tr '[:upper:]' '[:lower:]')" \
        kea-civic-held --listen 192.0.2.254:80 --plain --socket /run/kea/kea4-ctrl-socket &
    wait_for curl -so /tmp/held.xml -H 'Content-Type: application/held+xml' http://192.0.2.254/ \
        -d '<locationRequest xmlns="urn:ietf:params:xml:ns:geopriv:held"/>'
    grep '<BLD>Library</BLD>' /tmp/held.xml
    for job in $(jobs -p); do kill "$job"; done
}

build_packages() {
    get dpkg-dev lintian
    cd $source
    apt-get build-dep -y -qq ./
    dpkg-buildpackage --no-sign
    lintian --fail-on error ../*.changes
    cp ../kea-civic{,-hook,-held}_*.deb /srv/packages/
    # Debian's hardening: a stack guard, fortified calls, and no writable relocations.
    readelf -W -d -l --dyn-syms debian/kea-civic-hook/usr/lib/*/kea/hooks/*.so >/tmp/elf
    for mark in __stack_chk_fail 'printf_chk' BIND_NOW GNU_RELRO; do grep -q $mark /tmp/elf; done
}

# Debian's Kea, packed again under the names of ISC's own packages.
use_isc_names() {
    get dpkg-dev
    mkdir -m 777 /tmp/renamed
    cd /tmp/renamed
    apt-get download kea-dev kea-common
    for name in dev common; do
        dpkg-deb -R "kea-$name"_*.deb $name
        find $name/DEBIAN \( -name control -o -name shlibs \) -exec sed -i 's/ kea-\(dev\|common\)\b/ isc-kea-\1/g' {} +
        dpkg-deb -b $name "isc-kea-$name.deb"
    done
    get ./isc-kea-*.deb
    cd $source
    apt-get build-dep -y -qq ./
    DEB_BUILD_OPTIONS=noopt dpkg-buildpackage -b --no-sign
    get ../kea-civic{,-hook,-held}_*.deb
    if dpkg -s kea-common; then false; fi
    dpkg-query -Wf '${Depends}' kea-civic-hook | grep -F 'isc-kea-common (<< '
    grep '^After=isc-kea-dhcp4-server.service ' /lib/systemd/system/kea-civic-watch.service
}

install_packages() {
    get /srv/packages/*.deb kea-dhcp{4,6}-server isc-dhcp-client iproute2 curl systemd lldpd openssl
    local version
    version=$(kea-dhcp4 -v)
    # Debian 13's Kea asks for its very revision itself.
    dpkg-query -Wf '${Depends}' kea-civic-hook | grep -F -e "kea-common (<< $version.0~)" -e "kea-common (= $version-"
    ls /usr/share/man/man1/kea-civic.1.gz /usr/share/man/man8/libdhcp_civic.8.gz \
        /usr/share/man/man8/kea-civic-held.8.gz /usr/share/bash-completion/completions/kea-civic \
        /usr/share/doc/kea-civic/report.png /lib/systemd/system/kea-civic-held.service
    test ! -L /etc/systemd/system/multi-user.target.wants/kea-civic-held.service
    cd /usr/share/doc/kea-civic
    follow_readme
    test ! -L /etc/systemd/system/multi-user.target.wants/kea-civic-watch.service
    printf '[Unit]\nWants=basic.target\nAfter=basic.target\nSuccessAction=exit\nFailureAction=exit
[Service]\nType=oneshot\nStandardOutput=append:/srv/units.log\nExecStart=bash %s use_units\n' "$0" \
        >/etc/systemd/system/use-units.service
}

# Under systemd, in a network of its own, as the manual has it.
use_units() {
    trap 'journalctl --no-pager -n 60' ERR
    ip link add name lan up type veth peer name client
    ip link set client up
    ip address add 192.0.2.254/24 dev lan
    systemctl start kea-dhcp4-server
    wait_for kea-civic status --socket /run/kea/kea4-ctrl-socket

    # Relative paths, and an address that comes up only after more failures than systemd allows by default.
    install -d /etc/kea-civic /etc/systemd/system/kea-civic-held.service.d
    printf '[Service]\nRestartSec=100ms\n' >/etc/systemd/system/kea-civic-held.service.d/hurry.conf
    cd /etc/kea-civic
    openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=held \
        -addext subjectAltName=IP:192.0.2.253 -out held.pem -keyout held.key
    openssl rand -hex 32 >uri.key
    echo 'OPTIONS="--listen 192.0.2.253:443 --cert held.pem --key held.key --page --uri-key uri.key' \
        '--uri-base https://192.0.2.253 --socket /run/kea/kea4-ctrl-socket"' >held.conf
    systemctl daemon-reload
    systemctl enable --now kea-civic-held
    wait_for sh -c 'systemctl show -P NRestarts kea-civic-held | grep -qx "[0-9][0-9]*[0-9]"'
    ip address add 192.0.2.253/24 dev lan
    wait_for curl -fso /tmp/page --cacert held.pem https://192.0.2.253/
    grep Library /tmp/page

    echo 'OPTIONS="--every 1s --socket /run/kea/kea4-ctrl-socket"' >watch.conf
    systemctl enable --now kea-civic-watch
    wait_for sh -c 'kea-civic clients | grep 192.0.2'
    test "$(stat -c '%U %a' /var/lib/kea-civic/logbook.db)" = '_kea 600'

    ip link add name swp1 up type veth peer name phone
    ip link set phone up
    printf 'parent,switch,switch-format,port,room\nlibrary,lib-sw1,text,swp1,777\n' >/tmp/swp.csv
    kea-civic import --replace $source/examples/library.xml /tmp/swp.csv

    # shellcheck disable=SC2016 # The quotes are Markdown's.
    sed -n '/^## LLDP-MED/,/^| /p' $source/docs/clients.md | sed -n '/^```sh/,/^```$/{/```/!p}' | bash -ex
    lldpd -d -M 3 -O /dev/null -u /run/phone.socket -I phone &
    wait_for sh -c 'lldpcli update; lldpcli -u /run/phone.socket -f keyvalue show neighbors details | grep room=777'
}

remove_packages() {
    apt-get purge -y -qq kea-civic{,-hook,-held}
    test -s /etc/kea/civic.db
}

# build_elsewhere FOLDER [OPTION]: builds the hook for the Kea in /opt/kea, and has Kea load it.
build_elsewhere() {
    meson setup "$@" -Dbuildtype=plain -Db_lto=false >/tmp/log
    grep 'hooks folder *: /opt/kea/lib/kea/hooks' /tmp/log
    ninja -C "$1" hook/libdhcp_civic.so
    printf '{"Dhcp4": {"lease-database": {"type": "memfile", "persist": false},
        "hooks-libraries": [{"library": "%s"}]}}' "$1/hook/libdhcp_civic.so" >/tmp/kea.conf
    KEA_HOOKS_PATH=$1/hook KEA_PIDFILE_DIR=$1 KEA_LOCKFILE_DIR=none kea-dhcp4 -c /tmp/kea.conf &>/tmp/log &
    wait_for grep CIVIC_DATABASE_LOADED /tmp/log
    kill $!
}

install_clone() {
    get git
    git -C $source init -q
    git -C $source add .
    git -C $source -c user.name=test -c user.email=test@example.org commit -qm test
    git clone -q file://$source /root/kea-civic
    cd /root/kea-civic

    # Without Kea, Meson says what to install, and can still build the tool alone.
    get gcc meson pkg-config libxml2-dev libsqlite3-dev libutf8proc-dev libcsv-dev libjansson-dev \
        libpcre2-dev libxxhash-dev iso-codes libzip-dev libxlsxwriter-dev libc6-dev
    if meson setup /tmp/without >/tmp/log; then false; fi
    grep 'Install kea-dev' /tmp/log
    meson setup /tmp/alone -Dhook=disabled -Dbuildtype=plain -Db_lto=false
    ninja -C /tmp/alone
    /tmp/alone/cli/kea-civic validate examples

    scripts/demo
    readme_block sh 1 | bash -e
    follow_readme

    # A Kea elsewhere is found by its kea.pc, or by -Dkea_prefix.
    mkdir -p /opt/kea/{include,lib/pkgconfig}
    mv /usr/include/kea /opt/kea/include
    cp -a /usr/lib/*/libkea-* /opt/kea/lib
    rm /usr/lib/*/libkea-*.so
    printf 'prefix=/opt/kea\nName: kea\nDescription: Kea\nVersion: 0\n' >/opt/kea/lib/pkgconfig/kea.pc
    PKG_CONFIG_PATH=/opt/kea/lib/pkgconfig build_elsewhere /tmp/by-pc
    build_elsewhere /tmp/by-prefix -Dkea_prefix=/opt/kea
}

"$1"
