// SPDX-License-Identifier: MPL-2.0
// The payload of DHCPv4 option 99 and DHCPv6 option 36 (RFC 4776, RFC 6848), from `what` on.
#pragma once

#include "civic/address.h"

enum {
    CIVIC_OPTION4 = 99,
    CIVIC_OPTION6 = 36,
    CIVIC_WHAT_CLIENT = 2,   // Also the highest value of `what`.
    CIVIC_HEADER_LENGTH = 3, // `what` and the country.
    CIVIC_PAYLOAD_MAX = 8192,
    CIVIC_PIECE_MAX = 253, // Kea splits a longer DHCPv4 option (RFC 3396).
};

// Writes the payload to the empty buffer `out`. Reports a missing country or too great a length.
bool civic_payload_encode(base_buffer *out, civic_address address, uint8_t what, base_origin origin,
                          base_findings *findings);

typedef enum {
    CIVIC_FIT_WHOLE,
    CIVIC_FIT_FEWER_LANGUAGES,
    CIVIC_FIT_FEWER_EXTENSIONS,
    CIVIC_FIT_NOTHING,
} civic_fit;

// Writes to the empty buffer `out` as much of an encoded payload as `room` bytes hold. It sheds
// later renditions, last first; then the extensions that are not the IETF's; then everything.
civic_fit civic_payload_fit(base_buffer *out, base_bytes payload, size_t room);
