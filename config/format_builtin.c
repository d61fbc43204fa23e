// SPDX-License-Identifier: MPL-2.0
#include "config/format.h"

// Cisco's layout, which D-Link and FastIron share.
#define VLAN_MODULE_PORT "{0x0004}{vlan:2}{module:1}{port:1}"
// The same from a model that does not stack, which calls its one module 0 or 1.
#define FIXED_PORT "{0x0004}{vlan:2}{module:1=0-1}{port:1}"

const config_builtin_format config_builtin_formats[] = {
    {"text", "{port} | {0x01}{length}{port} | {0x00}{length}{port} | {port}{0x00}", NULL},
    {"cisco-from-1", VLAN_MODULE_PORT " => Gi{module}/0/{port}", NULL},
    {"cisco-from-3", VLAN_MODULE_PORT " => Gi{module}/0/{port-2}", NULL},
    {"slot-port", VLAN_MODULE_PORT " => {module}/{port}", NULL},
    {"vlan-slot-port", "{vlan:2}{slot:1}{port:1} => {slot}/{port}", NULL},
    {"zyxel", "{0x00}{port:1}{vlan:2} | {0x00}{port:1}{vlan:2}{host}", NULL},
    {"moxa", "{0x01}{vlan:2}{port:1}", NULL},
    {"procurve", "{port:2}", NULL},
    {"juniper",
     "{port}.{unit:number}:{vlan} => {port} | {port}.{unit:number}:{vlan}{0x00} => {port}",
     "ge-0/0/0 xe-0/0/0 et-0/0/0 mge-0/0/0 fe-0/0/0"},
    {"arista",
     "{port:interface}:Vlan{vlan:number} | {port:interface}:{vlan:number} | "
     "{0x00}{length}{port:interface}:Vlan{vlan:number} | "
     "{0x00}{length}{port:interface}:{vlan:number} | "
     "remote-id={port:interface}:{vlan:number}",
     "Ethernet1 Port-Channel1"},
    {"huawei", "{port:interface}:{vlan:number}.{inner:number} {host} => {port}", NULL},
    {"sonic", "{host}:{port:interface}", "Ethernet1 Port-Channel1"},
    {"dell-os10", "vlan{vlan:number}-{port}", "ethernet1 port-channel1"},
    {"extreme", "{vlan:number}-{slot:number}{port:3-digits} => {slot}:{port}", NULL},
    {"tr-101",
     "{host} eth {slot:number}/{port:number}:{vlan:number} => {slot}/{port} | "
     "{host} eth {slot:number}/{port:number} => {slot}/{port}",
     NULL},
    {"cisco-fixed-from-1", FIXED_PORT " => Gi0/{port}", NULL},
    {"cisco-fixed-from-3", FIXED_PORT " => Gi0/{port-2}", NULL},
    {"access-point", "{port:mac}{ssid:any} | remote-id={port:mac}{ssid:any}", NULL},
    {"access-point-bytes",
     "{port:mac-bytes} | {port:mac-bytes}:{ssid:any} | remote-id={port:mac-bytes} | "
     "remote-id={port:mac-bytes}:{ssid:any}",
     NULL},
    {NULL, NULL, NULL},
};

const config_builtin_format *config_builtin_format_named(const char *name) {
    const config_builtin_format *known = config_builtin_formats;
    while (known->name && strcasecmp(known->name, name) != 0) {
        known++;
    }
    return known->name ? known : NULL;
}
