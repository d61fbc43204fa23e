// SPDX-License-Identifier: MPL-2.0
// Location URIs (RFC 5985 section 6.5). Each holds its device and its end, sealed with the key. So
// it needs no state, and works on every server that has that key.
#pragma once

#include "held/channel.h"

#include <jansson.h>

// Phones renew a URI before it ends. RFC 5985 section 6.5.2 allows a day at the most.
enum { HELD_URI_LIFETIME_SECONDS = 24 * 3600 - 60 };

// A URI belongs to one client of one family. It follows that client to a later lease, and never to
// an earlier one.
typedef struct {
    held_question_kind kind;
    held_identifier subject;
    int64_t expires;
    uint32_t lease; // A hash of the address that it had when the URI was made.
    bool is_vague;  // Version 0.3 made it, which told neither that nor a DHCPv4 client-id.
} held_reference;

// Sets all but `expires` by Kea's answer. False if nothing would find that client again.
bool held_reference_of(held_reference *reference, const json_t *answer);

// Whether Kea's answer to its question is surely about its client's present place.
bool held_reference_is_met(const held_reference *reference, const json_t *answer);

// Appends a new URI. False if it cannot be sealed.
bool held_uri_write(base_buffer *out, const held_options *options, const held_reference *reference);

// False if the token is altered, under another key, or has expired by `now`.
bool held_uri_open(held_reference *reference, const held_options *options, const char *token,
                   int64_t now);
