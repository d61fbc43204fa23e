// SPDX-License-Identifier: MPL-2.0
// The probe's socket, from which it sends to one server only.
#pragma once

#include "probe/message.h"

typedef struct {
    int socket; // -1 unless it is open.
    config_prefix server;
    bool is_own_host; // The server's address is one of this host's.
} probe_link;

// Parses a server's address, which must be that of one host.
bool probe_server_parse(const char *text, config_prefix *server, base_findings *findings);

// The address of this host from which the server is reached. Nothing is sent.
bool probe_find_source(const config_prefix *server, config_prefix *source, base_findings *findings);

bool probe_is_own_address(const config_prefix *address);

// Opens the relay's port if it can, and else any; `sender->has_own_port` says which.
bool probe_link_open(probe_link *link, const config_prefix *server, probe_sender *sender,
                     base_findings *findings);

// A message that the network drops is no error.
bool probe_link_send(const probe_link *link, base_bytes message, base_findings *findings);

// Waits for a datagram, and returns it in `storage`; or empty after that time.
base_bytes probe_link_receive(const probe_link *link, int milliseconds, uint8_t storage[],
                              size_t size);

void probe_link_close(probe_link *link);
