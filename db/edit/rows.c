// SPDX-License-Identifier: MPL-2.0
#include "db/edit/rows.h"

#include "db/edit/difference.h"
#include "db/find/location.h"
#include "db/find/standing.h"

void db_writer_flush(db_writer *writer) {
    db_batch_flush(&writer->locations, writer->store);
    db_batch_flush(&writer->elements, writer->store);
    db_batch_flush(&writer->bindings, writer->store);
}

void db_location_insert(db_writer *writer, int64_t id, const char *name, int64_t parent) {
    const db_value row[] = {DB_NUMBER(id), DB_TEXT(name),
                            parent != 0 ? DB_NUMBER(parent) : DB_TEXT(NULL)};
    db_batch_add(&writer->locations, writer->store, "location (id, name, parent)", row,
                 BASE_COUNT(row));
}

void db_location_clear_values(db_store *store, int64_t id) {
    DB_RUN(store, "DELETE FROM element WHERE location = ?", DB_NUMBER(id));
    DB_RUN(store, "DELETE FROM position WHERE location = ?", DB_NUMBER(id));
}

void db_location_write_values(db_writer *writer, int64_t id, civic_address address,
                              const civic_position *position) {
    db_store *store = writer->store;
    if (!civic_position_is_empty(position)) {
        // SQLite's own reading of a decimal may differ in the last bit.
        sqlite3_stmt *insert =
            DB_QUERY(store,
                     "INSERT INTO position (location, elin, latitude, longitude, radius) VALUES "
                     "(?, ?, ?, ?, ?)",
                     DB_NUMBER(id), DB_TEXT(position->elin[0] ? position->elin : NULL),
                     DB_TEXT(NULL), DB_TEXT(NULL), DB_TEXT(NULL));
        const double numbers[] = {position->latitude, position->longitude, position->radius};
        for (int i = 0; insert && position->has_point && i < (position->radius > 0 ? 3 : 2); i++) {
            sqlite3_bind_double(insert, 3 + i, numbers[i]);
        }
        db_store_step(store, insert);
    }
    for (size_t i = 0; i < address.count; i++) {
        const civic_field *field = &address.fields[i];
        const db_value row[] = {DB_NUMBER(id), DB_NUMBER((int64_t)i + 1), DB_TEXT(field->lang),
                                DB_TEXT(field->element->name), DB_TEXT(field->value)};
        db_batch_add(&writer->elements, writer->store,
                     "element (location, position, lang, name, value)", row, BASE_COUNT(row));
    }
}

void db_location_delete(db_store *store, int64_t id) {
    db_location_clear_values(store, id);
    DB_RUN(store, "DELETE FROM jack WHERE location = ?", DB_NUMBER(id));
    DB_RUN(store, "DELETE FROM location WHERE id = ?", DB_NUMBER(id));
}

void db_location_remove(db_store *store, db_changes *changes, int64_t id) {
    db_resolver before = {.store = store};
    db_difference_removed(changes, &before, id, NULL);
    db_resolver_free(&before);
    db_location_delete(store, id);
}

void db_jack_write(db_store *store, const db_binding *jack) {
    DB_RUN(store,
           "INSERT OR REPLACE INTO jack (location, label, note, what, standing) VALUES (?, ?, ?, "
           "?, ?)",
           DB_NUMBER(jack->location), DB_TEXT(jack->jack), DB_TEXT(jack->comment),
           DB_NUMBER(jack->what), DB_TEXT(db_standing_names[jack->standing]));
}

void db_binding_insert(db_writer *writer, const db_binding *binding) {
    db_spelling s;
    db_binding_spell(&s, &binding->selector);
    const db_value row[] = {DB_NUMBER(binding->location),
                            DB_TEXT(config_part_names[binding->selector.scope]),
                            DB_TEXT(s.value),
                            DB_TEXT(s.port),
                            DB_NUMBER(binding->what),
                            DB_TEXT(binding->jack),
                            DB_TEXT(binding->comment)};
    db_batch_add(&writer->bindings, writer->store, "binding (" DB_BINDING_COLUMNS ")", row,
                 BASE_COUNT(row));
}

void db_binding_delete(db_store *store, const config_selector *selector) {
    db_spelling s;
    db_binding_spell(&s, selector);
    DB_RUN(store, "DELETE FROM binding WHERE scope = ? AND value = ? AND port = ?",
           DB_TEXT(config_part_names[selector->scope]), DB_TEXT(s.value), DB_TEXT(s.port));
}

void db_binding_remove(db_store *store, db_changes *changes, const config_selector *selector,
                       int64_t location) {
    db_resolver before = {.store = store};
    db_difference_unbound(changes, &before,
                          &(db_binding){.location = location, .selector = *selector});
    db_binding_delete(store, selector);
    if (db_is_stranded(store, location)) {
        db_difference_removed(changes, &before, location, selector);
        db_location_delete(store, location);
    }
    db_resolver_free(&before);
}

void db_switch_delete(db_store *store, base_bytes name) {
    db_spelling s;
    db_binding_spell(&s, &(config_selector){.scope = CONFIG_SWITCH, .value = name});
    DB_RUN(store, "DELETE FROM switch_alias WHERE switch = ?", DB_TEXT(s.value));
    DB_RUN(store, "DELETE FROM switch WHERE name = ?", DB_TEXT(s.value));
}
