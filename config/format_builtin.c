// SPDX-License-Identifier: MPL-2.0
#include "config/format.h"

// Cisco's layout, which D-Link and FastIron share.
#define VLAN_MODULE_PORT "{0x0004}{vlan:2}{module:1}{port:1}"

const config_builtin_format config_builtin_formats[] = {
    {"text", "{port} | {0x01}{length}{port} | {0x00}{length}{port} | {port}{0x00}"},
    {"cisco-from-1", VLAN_MODULE_PORT " => Gi{module}/0/{port}"},
    {"cisco-from-3", VLAN_MODULE_PORT " => Gi{module}/0/{port-2}"},
    {"slot-port", VLAN_MODULE_PORT " => {module}/{port}"},
    {"vlan-slot-port", "{vlan:2}{slot:1}{port:1} => {slot}/{port}"},
    {"zyxel", "{0x00}{port:1}{vlan:2} | {0x00}{port:1}{vlan:2}{host}"},
    {"moxa", "{0x01}{vlan:2}{port:1}"},
    {"procurve", "{port:2}"},
    {"juniper",
     "{port}.{unit:number}:{vlan} => {port} | {port}.{unit:number}:{vlan}{0x00} => {port}"},
    {"arista", "{port:interface}:Vlan{vlan:number} | {port:interface}:{vlan:number} | "
               "{0x00}{length}{port:interface}:Vlan{vlan:number} | "
               "{0x00}{length}{port:interface}:{vlan:number} | "
               "remote-id={port:interface}:{vlan:number}"},
    {"huawei", "{port:interface}:{vlan:number}.{inner:number} {host} => {port}"},
    {"sonic", "{host}:{port:interface}"},
    {"dell-os10", "vlan{vlan:number}-{port}"},
    {"extreme", "{vlan:number}-{slot:number}{port:3-digits} => {slot}:{port}"},
    {"tr-101", "{host} eth {slot:number}/{port:number}:{vlan:number} => {slot}/{port} | "
               "{host} eth {slot:number}/{port:number} => {slot}/{port}"},
    {"access-point", "{port:mac}{ssid:any} | remote-id={port:mac}{ssid:any}"},
    {NULL, NULL},
};

const config_builtin_format *config_builtin_format_named(const char *name) {
    const config_builtin_format *known = config_builtin_formats;
    while (known->name && strcasecmp(known->name, name) != 0) {
        known++;
    }
    return known->name ? known : NULL;
}
