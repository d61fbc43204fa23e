// SPDX-License-Identifier: MPL-2.0
// Ranges and lists of ports, as inventories write them: "Gi1/0/1-24", "1/1-1/8, 1/12", "*".
#pragma once

#include "config/switches.h"

enum { SHEET_PORT_LIST_MAX = 1024 };

// Appends each label that `typed` stands for, with a NUL after it; an empty one for "*". False
// after reporting a faulty list, or a label that the switch's format cannot give.
bool sheet_port_list_expand(base_buffer *labels, const config_switch *device, base_bytes typed,
                            base_origin origin, base_findings *findings);

// Whether it is one label that the switch can give, and no range or list.
bool sheet_port_list_is_single(const config_switch *device, base_bytes typed);

// NULL, or what the port is if it is surely meant as several: "a range", "a list" or "a wildcard".
const char *sheet_port_list_kind(base_bytes typed);

// How many bindings a cell makes on a described switch, at the most. It is quick, and checks
// nothing.
size_t sheet_port_list_count(base_bytes typed);
