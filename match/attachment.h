// SPDX-License-Identifier: MPL-2.0
// Which identifiers in a packet tell where its client is, and how a DHCPv4 lease remembers them.
#pragma once

#include "match/ranks.h"

// The key in a lease's user context. Its value is "RELAY:SWITCH:PORT", each in hex.
#define MATCH_NOTE_KEY "civic-port"

enum {
    MATCH_NOTE_BYTES_MAX = CONFIG_IPV4_SIZE + 2 * CONFIG_IDENTIFIER_MAX,
    MATCH_NOTE_MAX = 2 * MATCH_NOTE_BYTES_MAX + 2,
};

// Whether a DHCPv4 message went straight from the client to the server. Option 82 in it is then the
// client's own claim, and the lease's note counts instead. Both addresses are in host order.
static inline bool match_attachment_is_direct(uint32_t giaddr, uint32_t destination) {
    return (giaddr == 0 || giaddr == UINT32_MAX) && destination != UINT32_MAX;
}

// Appends the note for a DHCPv4 attachment; nothing if it names neither port nor switch.
void match_attachment_write_note(base_buffer *out, const match_attachment *attachment);

// Reads a note, with the identifiers in `storage`. A damaged one gives an empty attachment.
match_attachment match_attachment_read_note(base_bytes note, base_buffer *storage);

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
