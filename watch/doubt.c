// SPDX-License-Identifier: MPL-2.0
#include "watch/doubt.h"

const char *const watch_kind_names[WATCH_KIND_COUNT] = {
    [WATCH_REPATCHED] = "repatched",
    [WATCH_REPLACED] = "replaced",
    [WATCH_OTHER_BUILDING] = "other-building",
    [WATCH_CROWDED] = "crowded",
    [WATCH_FAILED_TEST] = "failed-test",
    [WATCH_SILENT] = "silent",
    [WATCH_FOUND] = "found",
};

watch_kind watch_kind_named(const char *name) {
    watch_kind kind = 0;
    while (kind < WATCH_KIND_COUNT && strcmp(name, watch_kind_names[kind]) != 0) {
        kind++;
    }
    return kind;
}

watch_doubt *watch_doubt_add(watch_doubt **list, const watch_doubt *doubt, base_arena *arena) {
    watch_doubt *copy = base_arena_copy(arena, doubt, sizeof *doubt);
    if (copy) {
        copy->next = *list;
        copy->subject = base_arena_text(arena, doubt->subject);
        copy->message = base_arena_text(arena, doubt->message);
        *list = copy;
    }
    return copy;
}
