// SPDX-License-Identifier: MPL-2.0
// From where a client is plugged in, as its relay tells it, to a described switch and a label.
#pragma once

#include "config/switches.h"

typedef struct {
    config_prefix relay;
    bool relay_is_behind; // It is another device, behind the switch, which has no address.
    base_bytes port;
    base_bytes switch_id;
    base_bytes whole_switch_id; // DHCPv6 option 37 with its first four bytes, tried second.
    bool switch_is_typed;       // An operator gave it, so it may be a name;
    bool port_is_typed;         // and this as text, so it may be a label.
} match_attachment;

typedef struct {
    const config_switch *device; // NULL if the switch is not described.
    config_label label;          // Empty if there is no port, or if it does not fit.
    bool misfit;                 // The port's bytes do not fit the switch's format.
    // The packet may also be from another switch behind the same relay, so only a binding of the
    // label counts.
    bool is_doubtful;
} match_jack;

// `ids` are the readings of the attachment's two switch ids.
void match_jack_find(match_jack *jack, const config_switches *switches,
                     const match_attachment *attachment, const config_readings ids[2]);

// The key to look the label up by.
base_bytes match_jack_key(const match_jack *jack, const match_attachment *attachment,
                          uint8_t storage[CONFIG_LABEL_KEY_MAX]);

// Whether two attachments are one jack, whatever the VLAN or the wrapping. `switches` may be NULL.
bool match_jack_same(const config_switches *switches, const match_attachment *a,
                     const match_attachment *b);
