// SPDX-License-Identifier: MPL-2.0
#include "held/server/connections.h"

#include "base/clock.h"

#include <sys/socket.h>

static bool is_live(const held_connection *one) {
    return one->deadline != 0 && one->deadline != INT64_MAX;
}

// libmicrohttpd then finds the connection ended, and closes it.
static void cut(held_connection *one) {
    shutdown(one->socket, SHUT_RDWR);
    one->deadline = INT64_MAX;
}

held_connection *held_connections_add(held_connections *all, int socket) {
    held_connection *unused = NULL;
    held_connection *oldest = NULL;
    size_t live = 0;
    pthread_mutex_lock(&all->lock);
    for (held_connection *one = all->slots; one < all->slots + HELD_CONNECTIONS_MAX; one++) {
        unused = !unused && one->deadline == 0 ? one : unused;
        if (is_live(one)) {
            oldest = !oldest || one->deadline < oldest->deadline ? one : oldest;
            live++;
        }
    }
    if (oldest && live >= all->limit) {
        cut(oldest);
    }
    if (unused) {
        *unused = (held_connection){socket, base_clock_milliseconds() + HELD_REQUEST_MILLISECONDS};
    } else {
        shutdown(socket, SHUT_RDWR);
    }
    pthread_mutex_unlock(&all->lock);
    return unused;
}

void held_connections_renew(held_connections *all, held_connection *one) {
    pthread_mutex_lock(&all->lock);
    if (one && is_live(one)) {
        one->deadline = base_clock_milliseconds() + HELD_REQUEST_MILLISECONDS;
    }
    pthread_mutex_unlock(&all->lock);
}

void held_connections_remove(held_connections *all, held_connection *one) {
    pthread_mutex_lock(&all->lock);
    if (one) {
        one->deadline = 0;
    }
    pthread_mutex_unlock(&all->lock);
}

void held_connections_cut_overdue(held_connections *all) {
    const int64_t now = base_clock_milliseconds();
    pthread_mutex_lock(&all->lock);
    for (held_connection *one = all->slots; one < all->slots + HELD_CONNECTIONS_MAX; one++) {
        if (is_live(one) && one->deadline <= now) {
            cut(one);
        }
    }
    pthread_mutex_unlock(&all->lock);
}
