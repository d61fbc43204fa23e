// SPDX-License-Identifier: MPL-2.0
// Inserts rows into one table many at a time, which spares SQLite a seek and a statement for each.
#pragma once

#include "db/store.h"

// Zeroed, it is empty.
typedef struct {
    const char *table; // With its columns, as after INSERT INTO.
    size_t width;
    base_buffer values; // Of db_value.
    base_arena texts;
} db_batch;

// Copies the row. It may not be in the table until db_batch_flush().
void db_batch_add(db_batch *batch, db_store *store, const char *table, const db_value row[],
                  size_t width);

// Inserts the rows that wait, and frees the batch, which can then be used again.
void db_batch_flush(db_batch *batch, db_store *store);
