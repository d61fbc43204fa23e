// SPDX-License-Identifier: MPL-2.0
// All that passes between the server, which reads HTTP and XML, and the broker, which may reach
// Kea. Each channel is a pair of sockets that keep messages apart.
#pragma once

#include "config/identifier.h"
#include "held/options.h"

// Call servers have connections, rates and channels of their own, so that phones cannot starve
// them.
typedef enum { HELD_DEVICES, HELD_CALL_SERVERS, HELD_LANES } held_lane;

// One process's ends.
typedef struct {
    int control; // Brings the certificate, a NUL and the key. Its end is the end of both processes.
    int kea[HELD_LANES][HELD_SOCKETS_MAX];
} held_channels;

enum {
    HELD_PATIENCE_MILLISECONDS = 2000, // The most that Kea is given for one request.
    HELD_IAID_SIZE = 4,
    HELD_MESSAGE_MAX = 64 * 1024,
};

typedef struct {
    uint8_t length;
    uint8_t bytes[CONFIG_IDENTIFIER_MAX];
} held_identifier;

static inline base_bytes held_identifier_bytes(const held_identifier *identifier) {
    return base_bytes_at(identifier->bytes, identifier->length);
}

// Location URIs hold these numbers.
typedef enum {
    HELD_BY_ADDRESS,
    HELD_BY_MAC,
    HELD_BY_PORT,
    HELD_BY_DUID,    // The subject is an IAID and a DUID.
    HELD_BY_CLIENT4, // It is a MAC, and then any hash of a client-id.
    HELD_BY_SUBNET,  // It is an address of a family that no server has.
} held_question_kind;

// It is only bytes, which the broker spells itself: the server cannot name a command.
typedef struct {
    int64_t deadline; // By base_clock_milliseconds(). After it there may be no answer.
    uint32_t id;
    uint32_t kind;
    held_identifier subject; // For a port, its relay.
    held_identifier port;
    held_identifier switch_id;
} held_question;

// Whether it is about bindings alone, and no lease.
static inline bool held_is_lookup(const held_question *question) {
    return question->kind == HELD_BY_PORT || question->kind == HELD_BY_SUBNET;
}

// Each answer is a JSON object with its question's "id", and either Kea's "arguments" or an
// "error".
