// SPDX-License-Identifier: MPL-2.0
// A place in the logbook: a switch's port, with the answer that it was given for a time.
#pragma once

#include "civic/address.h"
#include "civic/position.h"
#include "db/store.h"

#include <jansson.h>

// What tells one jack from another, whichever port it is patched to.
typedef struct {
    int64_t jack;  // Of its label and its building; 0 if it has no label.
    int64_t room;  // Of all that leads to its room; 0 if its port is not bound.
    int64_t named; // Of its label and its location's name, which outlast a corrected street; or 0.
} watch_keys;

enum { WATCH_UNKNOWN_KEY = -1 }; // The room of a walk test from format 1 that no stay tells.

// `jack` is the label, and `location` the name of the location or of its parent; either may be "".
watch_keys watch_keys_of(civic_address address, const char *jack, const char *location);

// What tells a jack without a label: its room in words, and the port that it is on; or once it is
// unplaced, the label that it is given for that port. Both give the same key.
int64_t watch_port_key(const char *room, const char *switch_name, const char *port);
int64_t watch_former_key(const char *room, const char *label);

// Two jacks of one room differ only if both have labels.
bool watch_keys_are_one_jack(watch_keys a, watch_keys b);

// Whether it is the same jack, or another in the same room.
bool watch_keys_agree(watch_keys a, watch_keys b);

// These bits are stored.
typedef enum {
    WATCH_DESCRIBED = 1,
    WATCH_MISFIT = 2,
    WATCH_WIRELESS = 4,
    WATCH_NAMELESS = 8,
    WATCH_NEARBY = 16, // Its `what` says that the address is not the client's own.
} watch_place_flag;

// Each text is "" for none.
typedef struct {
    int64_t id;
    const char *switch_name;
    const char *port;
    const char *jack;
    const char *room;          // In words: "room 204".
    const char *street;        // Likewise.
    const char *subnet_street; // Only if its subnet is bound to another.
    watch_keys keys;
    unsigned flags;
    const char *location;
    const char *payload; // In hex.
} watch_place;

// The id of the place that a digest of civic-clients stands for.
int64_t watch_place_id(const char *digest);

// Reads an entry of civic-clients. The place points into it and into `arena`.
watch_place watch_place_of(const json_t *client, base_arena *arena);

// Stores that place, unless it is there already, and returns its id.
int64_t watch_place_store(db_store *logbook, const json_t *client);

// The position in the JSON of the column `answer`; empty if there is none.
civic_position watch_answer_position(const char *answer);

#define WATCH_PLACE_COLUMNS                                                                        \
    "place.id, place.switch, place.port, jack, room, street, subnet_street, jack_key, room_key, "  \
    "flags, location, payload"
enum { WATCH_PLACE_COLUMN_COUNT = 12 };

// Reads a row that starts with those columns. The place is good until the next step.
watch_place watch_place_read(sqlite3_stmt *row);

// A copy with its texts in `arena`, but without location and payload.
watch_place watch_place_outline(const watch_place *place, base_arena *arena);

// Decodes a payload in hex. Without one, the address is empty. Returns its `what`.
uint8_t watch_payload_decode(const char *payload, civic_draft *draft, base_arena *arena);

// Appends "jack A05 (room 204)", or as much of that as there is.
void watch_place_spell(base_buffer *out, const char *jack, const char *room);

enum { WATCH_WORDS_MAX = 4 * (CIVIC_VALUE_MAX + 8) };

// Appends the address's room in words, or nothing; and returns all of `out`.
const char *watch_room_spell(base_buffer *out, civic_address address);
