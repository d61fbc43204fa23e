// SPDX-License-Identifier: MPL-2.0
// The six ranks of matching. The hook and `kea-civic lookup` run this same code: one on the index
// in memory, the other straight on the file.
#pragma once

#include "civic/position.h"
#include "match/jack.h"

// The facts about a client, in the order of what they cost to learn.
typedef enum { MATCH_KNOWS_ATTACHMENT, MATCH_KNOWS_CLIENT, MATCH_KNOWS_SUBNET } match_knowledge;

typedef struct match_client {
    match_attachment attachment;
    bool is_disputed; // Its lease's note and a packet name different jacks.
    int64_t noted;    // If the attachment is from that note: when a packet named it. Else 0.

    // Fills in the fields of the step that `known` has just reached. It is called only if they
    // matter. NULL if they are all filled in already.
    void (*learn)(struct match_client *client);
    void *context;
    match_knowledge known;

    // MATCH_KNOWS_CLIENT. An address that depends on the subnet may be left for the next step.
    base_bytes mac;
    const base_bytes *classes;
    size_t class_count;
    config_prefix address;

    // MATCH_KNOWS_SUBNET: Kea's.
    uint32_t subnet_id; // 0 if unknown.
    config_prefix subnet;
} match_client;

// What a selector is bound to.
typedef struct {
    base_bytes pieces[3]; // Of the payload, whose first byte is not the binding's `what`.
    const char *name;     // Of the location; of its parent if it is nameless; else NULL.
    const char *label;    // The port as it was typed, if its switch is described; else NULL.
    const char *jack;     // NULL for none.
    const civic_position *position; // NULL for none.
    int64_t recabled;               // Since when a repair knows its port's cable; else 0.
    uint16_t length;
    uint8_t what;
    bool nameless;
} match_entry;

// Bindings to match against.
typedef struct {
    // Each sets `entry` only if it finds one.
    bool (*find)(void *context, const config_selector *selector, match_entry *entry);
    // By a config_format_key(), or for the whole switch by an empty one.
    bool (*find_label)(void *context, const config_switch *device, base_bytes key,
                       match_entry *entry);
    const config_switches *switches; // NULL if none is described.
    void *context;
    // What is not worth asking for:
    bool lacks[2][CONFIG_PART_COUNT];                 // by having a port, and by scope;
    bool lacks_length[2][CONFIG_PREFIX_BITS_MAX + 1]; // by being IPv6, and by prefix length.
} match_source;

typedef enum {
    MATCH_NO_RANK,
    MATCH_RANK_PORT,
    MATCH_RANK_MAC,
    MATCH_RANK_SWITCH,
    MATCH_RANK_CLASS,
    MATCH_RANK_SUBNET,
    MATCH_RANK_DEFAULT
} match_rank;

// Points into itself, the client and the source, so it must not be copied.
typedef struct {
    const match_entry *entry; // NULL for no match.
    match_entry found;
    match_rank rank;
    config_selector selector;
    const match_source *source;
    match_client *client;
    match_jack jack;
    bool is_recabled;      // The client's note was dropped, since its port has another cable now.
    config_readings ports; // Not read if the jack is bound.
    config_readings switches[2];
    config_prefix prefix;
} match_result;

// Tries rank 1 only. It takes the port from a client whose note is older than a repair of it.
bool match_by_port(match_result *match, const match_source *source, match_client *client);

// Whether the client's switch as a whole is bound, after match_by_port() has found nothing.
bool match_has_switch(match_result *match);

// Goes on with the other ranks after match_by_port() has found nothing.
bool match_beyond_port(match_result *match);

// Tries all ranks.
bool match_by_all_ranks(match_result *match, const match_source *source, match_client *client);

// The switch and port in the spelling that is easiest to read: name and label, if the switch is
// described. Either may be empty.
void match_name_jack(const match_result *match, base_bytes *switch_id, base_bytes *port);

void match_client_learn(match_client *client, match_knowledge wanted);

// Appends the payload for the client.
void match_payload(base_buffer *out, const match_result *match);

// Appends, in words, which binding won and why; or why none did.
void match_explain(base_buffer *out, const match_result *match);

enum { MATCH_EXPLANATION_MAX = 4 * CONFIG_SELECTOR_TEXT_MAX };
