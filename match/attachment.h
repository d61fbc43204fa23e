// SPDX-License-Identifier: MPL-2.0
// Which identifiers in a packet tell where its client is.
#pragma once

#include "match/ranks.h"

// Whether a DHCPv4 message went straight from the client to the server. Option 82 in it may then be
// the client's own claim; see match/note.h. Both addresses are in host order.
static inline bool match_attachment_is_direct(uint32_t giaddr, uint32_t destination) {
    return (giaddr == 0 || giaddr == UINT32_MAX) && destination != UINT32_MAX;
}

static inline bool match_attachment_names_jack(const match_attachment *attachment) {
    return attachment->port.length + attachment->switch_id.length > 0;
}

// Kea joins a circuit-id or remote-id that option 82 repeats, so that "1" and "2" become "12".
// Given the whole DHCPv4 message, this leaves one copy of such an identifier, or none if they
// differ.
void match_attachment_undo_joins(match_attachment *attachment, base_bytes message);

// Sets the switch from the bytes of DHCPv6 option 37.
void match_attachment_set_remote_id6(match_attachment *attachment, base_bytes option);

// One relay layer of a DHCPv6 message. An option that is absent, or repeated with different values,
// is empty.
typedef struct {
    config_prefix link_address;
    base_bytes interface_id; // Option 18.
    base_bytes remote_id;    // Option 37.
} match_relay_layer;

// The attachment from the layers of a message, the one nearest the client first.
match_attachment match_attachment_from_layers(const match_relay_layer layers[], size_t count);

// A DHCPv6 client's MAC from the option 79 of its first relay, else from its DUID; or empty.
base_bytes match_attachment_mac6(base_bytes link_layer_option, base_bytes duid);
