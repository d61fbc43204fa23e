// SPDX-License-Identifier: MPL-2.0
// The one message that the probe sends, a relayed DISCOVER or Solicit, and the answer to it.
#pragma once

#include "config/identifier.h"
#include "config/prefix.h"

enum { PROBE_MESSAGE_MAX = 1024, PROBE_TRANSACTIONS = 1 << 24 };

// Who the probe poses as. The family is that of `relay`.
typedef struct {
    config_prefix relay;
    uint8_t mac[CONFIG_MAC_SIZE + 1];
    bool has_own_port; // It does not send from a relay's port, and says so (RFC 8357).
} probe_sender;

// What a switch sends for a port. Either may be empty.
typedef struct {
    base_bytes port;
    base_bytes switch_id;
} probe_ids;

// Whether option 82 has room for them.
bool probe_ids_fit4(probe_ids ids);

// Appends the content of option 82, and of DHCPv6's option 37.
void probe_put_agent(base_buffer *out, probe_ids ids);
void probe_put_remote_id6(base_buffer *out, base_bytes switch_id);

void probe_message_write(base_buffer *out, const probe_sender *sender, probe_ids ids,
                         uint32_t transaction);

// Where the transaction's id and the last byte of the client's stand in a Solicit of this length.
size_t probe_solicit_transaction_at(size_t length);
size_t probe_solicit_client_at(size_t length);

typedef struct {
    uint32_t transaction;
    config_prefix offered; // Its size is 0 if there is none.
    size_t spare;          // How much longer it could be under any limit of size.
} probe_answer;

// False unless it is an OFFER or Advertise for this sender. Appends its civic address to `payload`.
bool probe_answer_read(probe_answer *answer, base_buffer *payload, const probe_sender *sender,
                       base_bytes message);
