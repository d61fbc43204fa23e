// SPDX-License-Identifier: MPL-2.0
// The open connections of one lane, each with the time by which its request must be over, which
// libmicrohttpd does not keep. All functions are safe from any thread.
#pragma once

#include "base/bytes.h"

#include <pthread.h>

enum { HELD_CONNECTIONS_MAX = 2048, HELD_REQUEST_MILLISECONDS = 10 * 1000 };

typedef struct {
    int socket;
    int64_t deadline; // 0 for a free slot; INT64_MAX once it has been cut off.
} held_connection;

// It starts zeroed but for the first two.
typedef struct {
    size_t limit; // Well below HELD_CONNECTIONS_MAX, since closing takes a moment.
    pthread_mutex_t lock;
    held_connection slots[HELD_CONNECTIONS_MAX];
} held_connections;

// Beyond the limit it cuts off the one that has waited longest, so that slow clients cannot keep
// quick ones out. NULL if the new one is cut off.
held_connection *held_connections_add(held_connections *all, int socket);

// Gives the time for another request.
void held_connections_renew(held_connections *all, held_connection *one);

// To be called before the socket is closed.
void held_connections_remove(held_connections *all, held_connection *one);

void held_connections_cut_overdue(held_connections *all);
