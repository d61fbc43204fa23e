// SPDX-License-Identifier: MPL-2.0
// Repairs the inventory by what a doubt's clients show.
#pragma once

#include "civic/rules/address_check.h"
#include "db/edit/changes.h"
#include "watch/doubt.h"

typedef struct {
    const watch_doubt *doubt;
    const watch_habits *habits;
    db_store *logbook; // It is only read.
    civic_checker *checker;
    int64_t now;
    const char *const *excepted; // Jacks that stay where they are, up to a NULL.
    bool only_witnesses;
    watch_mended_receiver *receive;
    void *context;
} watch_mending;

static inline bool watch_can_mend(watch_kind kind) {
    return kind != WATCH_CROWDED && kind != WATCH_SILENT;
}

// Changes a scratch copy, and returns whether there was anything to do. It warns of the jacks that
// it leaves unplaced, and of witnesses that contradict each other.
bool watch_mend(db_store *store, db_changes *changes, const watch_mending *job);
