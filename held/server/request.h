// SPDX-License-Identifier: MPL-2.0
// A HELD locationRequest (RFC 5985), with the identities of RFC 6155 and RFC 7105.
#pragma once

#include "held/channel.h"

#define HELD_NAMESPACE "urn:ietf:params:xml:ns:geopriv:held"
#define HELD_ID_NAMESPACE HELD_NAMESPACE ":id"

enum { HELD_BODY_MAX = 16 * 1024, HELD_ADDRESSES_MAX = 8 };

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
    bool wants_uri;
    bool wants_other; // A type that is not known.
    bool geodetic_first;

    // Whom it is about. A size or length of 0 is none.
    config_prefix addresses[HELD_ADDRESSES_MAX]; // Each differs from the others.
    size_t address_count;
    config_prefix uri_host; // It may be the caller's, or its call server's.
    held_identifier mac;
    config_prefix relay;
    held_identifier port;
    held_identifier switch_id;
    bool has_other_identity; // One of RFC 6155's that Kea cannot know.
    bool has_more;           // That, or any other element that is no ip, mac or uri.
    bool has_subject; // It has anything but the types and the time, even if that is not understood.
    const char *fault; // In an identifier, as fixed words; or NULL.
} held_request;

// One that asks for any type, about nobody.
held_request held_request_empty(void);

// As specified, an element in a namespace that is not GEOPRIV's is an extension, whatever its name.
typedef enum { HELD_AS_SPECIFIED, HELD_IN_ANY_NAMESPACE } held_reading;

// An empty identifier counts as absent.
held_error held_request_read(held_request *request, base_bytes body, held_reading reading);

// Each of these sets the fault if the text is not of its kind, or contradicts an earlier one.
void held_request_add_address(held_request *request, const char *text);
void held_request_add_mac(held_request *request, const char *text);

// An IPv4 address for one that is mapped into IPv6, else the same.
config_prefix held_address_unmapped(config_prefix address);
