// SPDX-License-Identifier: MPL-2.0
// The current leases of all servers, as a pass collects them.
#pragma once

#include "base/arena.h"
#include "base/findings.h"

#include <jansson.h>

enum { WATCH_DESCRIBED_AT_ONCE = 100 };

typedef struct {
    const char *socket;
    int family;           // 4 or 6; or 0 if it did not give all its leases.
    int64_t loaded_at;    // When it began to give its present answers.
    const char *database; // The file that it serves; or NULL.

    // For the recorder.
    int64_t id;
    int64_t answered; // The last pass before this one that it answered; or 0.
} watch_server;

typedef struct {
    const char *client; // The same for all leases of one interface.
    const char *address;
    int64_t place;
    int64_t heard;
    int64_t named; // When a packet last named its port; or 0.
    watch_server *server;
} watch_lease;

typedef struct {
    watch_server *servers;
    size_t server_count;
    base_buffer leases; // Of watch_lease.
    // Returns the answer of civic-clients for a list of addresses, for the caller to free; or NULL
    // after reporting why not.
    json_t *(*describe)(void *context, const watch_server *server, json_t *addresses);
    void *context;
    base_arena arena;
} watch_census;

// Asks the servers at these sockets, which end with NULL, and reports each that does not answer.
// Returns whether any did. Free the census either way.
bool watch_census_take(watch_census *census, const char *const sockets[], base_findings *findings);

void watch_census_free(watch_census *census);

typedef enum { WATCH_BRIEFLY, WATCH_IN_FULL } watch_detail;

// Hands over each entry that civic-clients has. False after reporting why not all were.
bool watch_list_clients(const char *socket, watch_detail detail,
                        void (*receive)(void *context, const json_t *entry), void *context,
                        base_findings *findings);

// The answer of civic-clients for a list of addresses; see `describe` above.
json_t *watch_describe_clients(const char *socket, json_t *addresses, base_findings *findings);
