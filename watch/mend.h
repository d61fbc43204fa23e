// SPDX-License-Identifier: MPL-2.0
// Repairs the inventory by what a doubt's witnesses show.
#pragma once

#include "civic/rules/address_check.h"
#include "db/edit/changes.h"
#include "watch/doubt.h"

typedef struct {
    const watch_doubt *doubt;
    civic_checker *checker;
    db_store *logbook; // Loses the tests of the jacks that no witness speaks for.
} watch_mending;

// A db_change, with a watch_mending as its context. It names the jacks without a witness in
// notices. Witnesses that contradict each other count as none.
bool watch_mend(db_store *store, db_changes *changes, void *mending);
