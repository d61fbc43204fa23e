// SPDX-License-Identifier: MPL-2.0
// Finds each jack in the input and in the database, for the two steps of db_jacks_join().
#pragma once

#include "db/edit/import_job.h"
#include "db/edit/tally.h"
#include "db/find/jacks.h"
#include "db/location.h"
#include "sheet/jacks.h"

typedef struct {
    db_store *store;
    const db_import *import;
    sheet_inventory *inventory;
    const config_switches *switches;
    base_findings *findings;
    db_jacks stored;
    // For the rows that name no parent or building: the one jack with a label, or NULL if several
    // have it. They are filled when such a row is met.
    base_map listed_by_label;
    base_map stored_by_label;
    bool has_labels_mapped;
    bool has_rooms; // The input has a sheet of rooms.
    db_resolver resolver;
    db_tally roomless;
    db_tally spare;
    db_tally given_up;
} db_joiner;

// One jack, as the input and the database have it. Either may be NULL.
typedef struct {
    sheet_jack *listed;
    db_jack *stored;
} db_jack_pair;

// Whether a row names neither a parent nor a country.
bool db_is_nowhere(const sheet_location *own);

db_jack_pair db_joiner_find_by_key(const db_joiner *j, const sheet_location *own,
                                   const char *label);

// A row that does not say where its jack is means the one jack of that label.
db_jack_pair db_joiner_find(db_joiner *j, sheet_location *own, const char *label);

// The input's binding for the port of a stored row; or NULL.
const sheet_binding *db_joiner_binding_at(const db_joiner *j, const db_jack_row *row);

// The stored row whose room counts for a binding, or for no binding; or NULL. If a label stands on
// jacks in several rooms, only the binding's own port tells which is meant.
const db_jack_row *db_joiner_row_with_room(const db_joiner *j, const db_jack *jack,
                                           const sheet_binding *binding);

// A copy that lives as long as the inventory.
const char *db_joiner_keep(const db_joiner *j, const char *text);

bool db_joiner_is_described_port(const db_joiner *j, const sheet_binding *binding);

// Whether the binding is a jack that can be joined: it has a label, and a location of its own.
bool db_has_label(const sheet_binding *binding);
