// SPDX-License-Identifier: MPL-2.0
// A doubt: a question to a person about whether the inventory is still true.
#pragma once

#include "watch/moves.h"

typedef enum {
    WATCH_REPATCHED,
    WATCH_REPLACED,
    WATCH_OTHER_BUILDING,
    WATCH_CROWDED,
    WATCH_FAILED_TEST,
    WATCH_SILENT,
    WATCH_KIND_COUNT
} watch_kind;

extern const char *const watch_kind_names[WATCH_KIND_COUNT];

enum { WATCH_MESSAGE_MAX = 8192 };

// A settled client that has changed jack, and is still on the port that it went to.
typedef struct watch_witness {
    struct watch_witness *next;
    const watch_move *move;
} watch_witness;

typedef struct watch_doubt {
    struct watch_doubt *next;
    int64_t id; // 0 until it is stored.
    watch_kind kind;
    const char *switch_name;
    const char *port;    // NULL unless it is about one port.
    const char *subject; // The same whenever this question comes up; NULL for one about moves.
    int64_t since;
    size_t clients;
    const char *message;

    // For a doubt about moves.
    watch_witness *witnesses;
    int64_t until;
    const watch_switch *successor; // What a replaced switch's clients now come from.
    bool has_new_id;               // That one is unknown to the inventory.
    bool keeps_labels;             // They may all be on ports of the same labels there.
} watch_doubt;

static inline const watch_place *watch_witness_old_place(const watch_witness *witness) {
    return &witness->move->origin->last->outlet->place;
}

static inline const watch_place *watch_witness_new_place(const watch_witness *witness) {
    return &witness->move->to->last->outlet->place;
}

// Whether it has gone from a described switch to one that is not. That may have the same name, if
// it sends the name as its id.
static inline bool watch_witness_has_lost_switch(const watch_witness *witness) {
    return (watch_witness_old_place(witness)->flags & WATCH_DESCRIBED) &&
           !(watch_witness_new_place(witness)->flags & WATCH_DESCRIBED);
}

// Adds a copy to the front of a list, with its message in `arena`. NULL without memory.
watch_doubt *watch_doubt_add(watch_doubt **list, const watch_doubt *doubt, base_arena *arena);

// The switch's name for a message.
static inline const char *watch_switch_spell(const char *name) {
    return name[0] ? name : "a switch without an id";
}
