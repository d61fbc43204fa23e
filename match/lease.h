// SPDX-License-Identifier: MPL-2.0
// Kea's leases and a client's messages, as far as they tell where the client is.
#pragma once

#include "match/note.h"

#define MATCH_LEASE_FOREVER UINT32_MAX

typedef struct {
    config_prefix address; // Or the start of a delegated prefix.
    match_grant grant;
    uint32_t lifetime;
    bool is_assigned; // Not declined, released or reclaimed.

    // For DHCPv6.
    bool is_delegated;
    uint32_t iaid;
    base_bytes hardware; // What Kea takes for the MAC, which may be the switch's remote-id.
} match_lease;

// An identity association that a DHCPv6 message names.
typedef struct {
    bool is_delegated;
    uint32_t iaid;
} match_association;

typedef struct {
    match_attachment attachment;
    bool is_direct; // It went straight to the server, so the attachment is only a claim.
    bool is_grant;  // It asks for the lease, and so Kea holds the client's lock for it.
    base_bytes mac;
    const base_bytes *classes;
    size_t class_count;
} match_message;

// Whether the lease is its client's now.
bool match_lease_is_held(const match_lease *lease, uint32_t now);

// What stands for a DHCPv4 client-id in a location URI, so it must stay as it is.
uint64_t match_client_id_hash(base_bytes client_id);

// The client's MAC as far as the lease tells it without a note; or empty.
base_bytes match_lease_mac(const match_lease *lease);

// A DUID names a host, and not one of its interfaces. Given that host's current leases on the link
// that a message came from, this tells whether the message is about `lease`, which is one of them.
// A message that names no association is about the link's only interface.
bool match_lease_is_meant(const match_lease *lease, const match_lease on_link[], size_t count,
                          const match_association named[], size_t named_count);
