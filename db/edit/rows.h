// SPDX-License-Identifier: MPL-2.0
// Writes the rows of a scratch copy. Whether they make sense together is the caller's business.
#pragma once

#include "db/binding.h"
#include "db/edit/batch.h"
#include "db/edit/changes.h"
#include "db/location.h"

// Adds rows, which may not be in their tables until db_writer_flush(). Set `store` and zero the
// rest.
typedef struct {
    db_store *store;
    db_batch locations;
    db_batch elements;
    db_batch bindings;
} db_writer;

void db_writer_flush(db_writer *writer);

// `parent` is 0 for none.
void db_location_insert(db_writer *writer, int64_t id, const char *name, int64_t parent);

// Each is about a location's elements and position. It must have none when they are written.
void db_location_clear_values(db_store *store, int64_t id);
void db_location_write_values(db_writer *writer, int64_t id, civic_address address,
                              const civic_position *position);

// Removes a location's row and elements, but not its bindings or children.
void db_location_delete(db_store *store, int64_t id);

// The same, as a change that is told.
void db_location_remove(db_store *store, db_changes *changes, int64_t id);

// Adds or replaces the row of a jack that is on no port.
void db_jack_write(db_store *store, const db_binding *jack);

// Adds a binding for a selector that has none.
void db_binding_insert(db_writer *writer, const db_binding *binding);

void db_binding_delete(db_store *store, const config_selector *selector);

// The same, as a change that is told. A nameless location goes with its binding.
void db_binding_remove(db_store *store, db_changes *changes, const config_selector *selector,
                       int64_t location);

// Removes a switch's description, but not its bindings.
void db_switch_delete(db_store *store, base_bytes name);
