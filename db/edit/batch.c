// SPDX-License-Identifier: MPL-2.0
#include "db/edit/batch.h"

#include "base/tool/list.h"

// With seven columns, this stays under the 999 variables that any SQLite allows.
enum { ROWS_MAX = 128 };

static void insert_waiting(db_batch *batch, db_store *store) {
    const size_t count = BASE_LIST_COUNT(&batch->values, db_value);
    BASE_BUFFER(sql, 4096);
    // OR FAIL needs no journal for the statement; after any error the whole copy is thrown away.
    base_buffer_text(&sql, "INSERT OR FAIL INTO ");
    base_buffer_text(&sql, batch->table);
    base_buffer_text(&sql, " VALUES (?");
    for (size_t i = 1; i < count; i++) {
        base_buffer_text(&sql, i % batch->width == 0 ? "),(?" : ",?");
    }
    base_buffer_byte(&sql, ')');
    if (batch->values.failed || batch->texts.failed) {
        db_store_out_of_memory(store);
    }
    db_store_step(store, db_store_query(store, base_buffer_string(&sql),
                                        BASE_LIST_ITEMS(&batch->values, db_value), count));
    batch->values.length = 0;
    base_arena_reset(&batch->texts);
}

void db_batch_add(db_batch *batch, db_store *store, const char *table, const db_value row[],
                  size_t width) {
    batch->table = table;
    batch->width = width;
    for (size_t i = 0; i < width; i++) {
        db_value copy = row[i];
        copy.text = copy.text ? base_arena_text(&batch->texts, copy.text) : NULL;
        BASE_LIST_ADD(&batch->values, copy);
    }
    if (BASE_LIST_COUNT(&batch->values, db_value) >= ROWS_MAX * width) {
        insert_waiting(batch, store);
    }
}

void db_batch_flush(db_batch *batch, db_store *store) {
    if (batch->values.length > 0 || batch->values.failed) {
        insert_waiting(batch, store);
    }
    base_buffer_free(&batch->values);
    base_arena_free(&batch->texts);
    *batch = (db_batch){0};
}
