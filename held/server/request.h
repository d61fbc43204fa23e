// SPDX-License-Identifier: MPL-2.0
// A HELD locationRequest (RFC 5985), with the identities of RFC 6155 and RFC 7105.
#pragma once

#include "held/channel.h"

#define HELD_NAMESPACE "urn:ietf:params:xml:ns:geopriv:held"
#define HELD_ID_NAMESPACE HELD_NAMESPACE ":id"

enum { HELD_BODY_MAX = 16 * 1024 };

// One of IANA's HELD error codes, and fixed words that need no escaping. NULL for no error.
typedef struct {
    const char *code;
    const char *message;
} held_error;

typedef struct {
    uint32_t milliseconds; // How long Kea may take.
    bool is_exact;
    bool wants_civic;
    bool wants_geodetic;
    bool wants_other; // A location URI, or a type that is not known.
    bool geodetic_first;

    // Whom it is about. A size or length of 0 is none.
    config_prefix addresses[2]; // The first that it names, and one of the other family.
    bool is_from_uri;           // The first is only a URI's host.
    held_identifier mac;
    config_prefix relay;
    held_identifier port;
    held_identifier switch_id;
    bool has_other_identity; // One of RFC 6155's that Kea cannot know.
    bool has_subject;        // It has a device or measurements at all, whatever is in them.
} held_request;

// Ignores the elements that it does not know.
held_error held_request_read(held_request *request, base_bytes body);

// Whether it has an address, a MAC or a port.
static inline bool held_request_names_one(const held_request *request) {
    return request->addresses[0].size > 0 || request->mac.length > 0 || request->relay.size > 0;
}

// An IPv4 address for one that is mapped into IPv6, else the same.
config_prefix held_address_unmapped(config_prefix address);
