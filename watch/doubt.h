// SPDX-License-Identifier: MPL-2.0
// A doubt: a question to a person about whether the inventory is still true.
#pragma once

#include "watch/habit.h"

typedef enum {
    WATCH_REPATCHED,
    WATCH_REPLACED,
    WATCH_OTHER_BUILDING,
    WATCH_CROWDED,
    WATCH_FAILED_TEST,
    WATCH_SILENT,
    WATCH_FOUND,
    WATCH_KIND_COUNT
} watch_kind;

extern const char *const watch_kind_names[WATCH_KIND_COUNT];

// WATCH_KIND_COUNT for any other name.
watch_kind watch_kind_named(const char *name);

static inline bool watch_kind_is_urgent(watch_kind kind) {
    return kind != WATCH_SILENT && kind != WATCH_FOUND;
}

enum { WATCH_MESSAGE_MAX = 8192, WATCH_WITNESSES_MIN = 3 };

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
    watch_habit *moved;            // Its clients that are not on their usual jacks.
    int64_t midway;                // When half of the witnesses had moved.
    bool is_large;                 // So many jacks have moved that the others are in doubt too.
    const watch_switch *successor; // What a replaced switch's clients now come from.
    bool has_new_id;               // That one is unknown to the inventory.
} watch_doubt;

// Adds a copy to the front of a list, with its message in `arena`. NULL without memory.
watch_doubt *watch_doubt_add(watch_doubt **list, const watch_doubt *doubt, base_arena *arena);

// The switch's name for a message.
static inline const char *watch_switch_spell(const char *name) {
    return name[0] ? name : "a switch without an id";
}

// A jack that a repair moves. Each text is "" for none, and it is good for the receiving call only.
typedef struct {
    const char *parent;
    const char *jack;
    const char *room;
    const char *old_switch;
    const char *old_port;
    const char *switch_name;
    const char *port;
} watch_mended;

typedef void watch_mended_receiver(void *context, const watch_mended *jack);
