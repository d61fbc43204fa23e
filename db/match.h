// SPDX-License-Identifier: MPL-2.0
// The six ranks of matching. The hook and `kea-civic lookup` run this same code: one on the index
// in memory, the other straight on the file.
#pragma once

#include "config/selector.h"

// Where a client is plugged in, as its relay tells it.
typedef struct {
    config_prefix relay;
    base_bytes port;
    base_bytes switch_id;
    base_bytes whole_switch_id; // DHCPv6 option 37 with its first four bytes, tried second.
} db_attachment;

// The facts about a client, in the order of what they cost to learn.
typedef enum { DB_KNOWS_ATTACHMENT, DB_KNOWS_CLIENT, DB_KNOWS_SUBNET } db_knowledge;

typedef struct db_client {
    db_attachment attachment;

    // Fills in the fields of the step that `known` has just reached. It is called only if they
    // matter. NULL if they are all filled in already.
    void (*learn)(struct db_client *client);
    void *context;
    db_knowledge known;

    // DB_KNOWS_CLIENT. An address that depends on the subnet may be left for the next step.
    base_bytes mac;
    const base_bytes *classes;
    size_t class_count;
    config_prefix address;

    // DB_KNOWS_SUBNET: Kea's.
    uint32_t subnet_id; // 0 if unknown.
    config_prefix subnet;
} db_client;

// What a selector is bound to.
typedef struct {
    const uint8_t *payload; // Its first byte is not the binding's `what`.
    const char *name;       // Of the location; of its parent if it is nameless; else NULL.
    uint16_t length;
    uint8_t what;
    bool nameless;
} db_entry;

// Bindings to match against.
typedef struct {
    const db_entry *(*find)(void *context, const config_selector *selector);
    void *context;
    // What is not worth asking for:
    bool lacks[2][CONFIG_PART_COUNT];                 // by having a port, and by scope;
    bool lacks_length[2][CONFIG_PREFIX_BITS_MAX + 1]; // by being IPv6, and by prefix length.
} db_source;

typedef enum {
    DB_NO_RANK,
    DB_RANK_PORT,
    DB_RANK_MAC,
    DB_RANK_SWITCH,
    DB_RANK_CLASS,
    DB_RANK_SUBNET,
    DB_RANK_DEFAULT
} db_rank;

// Points into itself, the client and the source, so it must not be copied.
typedef struct {
    const db_entry *entry; // NULL for no match.
    db_rank rank;
    config_selector selector;
    const db_source *source;
    db_client *client;
    config_readings ports;
    config_readings switches[2];
    config_prefix prefix;
} db_match;

// Tries rank 1 only.
bool db_match_port(db_match *match, const db_source *source, db_client *client);

// Goes on with the other ranks after db_match_port() has found nothing.
bool db_match_beyond_port(db_match *match);

// Tries all ranks.
bool db_match_client(db_match *match, const db_source *source, db_client *client);

void db_client_learn(db_client *client, db_knowledge wanted);

// Appends the payload for the client.
void db_match_payload(base_buffer *out, const db_match *match);

// Appends, in words, which binding won and why; or why none did.
void db_match_explain(base_buffer *out, const db_match *match);

enum { DB_EXPLANATION_MAX = 4 * CONFIG_SELECTOR_TEXT_MAX };
