// SPDX-License-Identifier: MPL-2.0
// Location URIs (RFC 5985 section 6.5). Each holds its device and its end, sealed with the key. So
// it needs no state, and works on every server that has that key.
#pragma once

#include "held/channel.h"

// Phones renew a URI before it ends. RFC 5985 section 6.5.2 allows a day at the most.
enum { HELD_URI_LIFETIME_SECONDS = 24 * 3600 - 60 };

// Appends a new URI for the subject of this question. False if it cannot be sealed.
bool held_uri_write(base_buffer *out, const held_options *options, const held_question *device,
                    int64_t expires);

// Sets the question's kind and subject. False if the token is altered, under another key, or has
// expired by `now`.
bool held_uri_open(held_question *device, const held_options *options, const char *token,
                   int64_t now);
