// SPDX-License-Identifier: MPL-2.0
// The note in a lease: where its client was last seen, for messages that pass no relay.
//
// Kea keeps a lease's user context through times without the hook, and from one holder to the next.
// So a note names the grant that it was written for, and counts for no other.
#pragma once

#include "match/attachment.h"

// The keys in a lease's user context. All numbers and bytes are in hex. HASH is of the grant,
// and AGE the seconds from `seen` to its time.
#define MATCH_NOTE_PORT_KEY "civic-port"       // "RELAY:SWITCH:PORT"
#define MATCH_NOTE_GRANT_KEY "civic-grant"     // "HASH[:AGE[:disputed]]"
#define MATCH_NOTE_CLASSES_KEY "civic-classes" // A list of names.

enum {
    MATCH_NOTE_BYTES_MAX = CONFIG_IPV6_SIZE + 2 * CONFIG_IDENTIFIER_MAX + 4,
    MATCH_NOTE_MAX = 2 * MATCH_NOTE_BYTES_MAX + 2,
    MATCH_GRANT_MAX = 40,
};

typedef struct {
    uint32_t time;    // The lease's cltt.
    base_bytes owner; // Its MAC or DUID.
} match_grant;

typedef struct {
    match_attachment attachment;
    uint32_t seen;    // When a packet last named this jack; 0 if that is not known.
    bool is_disputed; // A later packet, which is not believed either, named another.
} match_note;

// Appends nothing if the attachment names neither port nor switch.
void match_note_write_port(base_buffer *out, const match_attachment *attachment);

void match_note_write_grant(base_buffer *out, const match_note *note, match_grant grant);

// Reads both values, with the identifiers in `storage`. One without a grant, as version 0.1 wrote
// it, counts. False, with an empty note, if it is damaged or for another grant.
bool match_note_read(match_note *note, base_bytes port_text, base_bytes grant_text,
                     match_grant grant, base_buffer *storage);

// Whether two attachments are one jack, whatever the VLAN or the wrapping. `switches` may be NULL.
bool match_note_same_jack(const config_switches *switches, const match_attachment *a,
                          const match_attachment *b);
