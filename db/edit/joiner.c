// SPDX-License-Identifier: MPL-2.0
#include "db/edit/joiner.h"

#include "base/text.h"

bool db_is_nowhere(const sheet_location *own) {
    return !own->parent && !civic_address_value(own->address, CIVIC_COUNTRY);
}

static void **slot_for(db_joiner *j, base_map *map, const char *label, bool *is_new) {
    BASE_BUFFER(key, SHEET_JACK_KEY_MAX);
    base_text_fold(&key, base_bytes_of(label));
    void **slot = base_map_put(map, base_buffer_bytes(&key), sizeof *slot, is_new);
    j->inventory->arena.failed |= !slot;
    return slot;
}

static void map_label(db_joiner *j, base_map *map, const char *label, void *jack) {
    bool is_new = false;
    void **slot = slot_for(j, map, label, &is_new);
    if (slot) {
        *slot = is_new ? jack : NULL;
    }
}

static void map_labels(db_joiner *j) {
    for (sheet_jack *jack = j->inventory->jacks; jack; jack = jack->next) {
        if (!db_is_nowhere(&jack->location)) {
            map_label(j, &j->listed_by_label, jack->label, jack);
        }
    }
    for (db_jack *jack = j->stored.all; jack; jack = jack->next) {
        map_label(j, &j->stored_by_label, jack->first->label, jack);
    }
    j->has_labels_mapped = true;
}

db_jack_pair db_joiner_find_by_key(const db_joiner *j, const sheet_location *own,
                                   const char *label) {
    BASE_BUFFER(storage, SHEET_JACK_KEY_MAX);
    const base_bytes key = sheet_jack_key(&storage, own->parent, own->address, label);
    return (db_jack_pair){base_map_get(&j->inventory->by_jack, key),
                          base_map_get(&j->stored.by_key, key)};
}

db_jack_pair db_joiner_find(db_joiner *j, sheet_location *own, const char *label) {
    if (!db_is_nowhere(own)) {
        return db_joiner_find_by_key(j, own, label);
    }
    if (!j->has_labels_mapped) {
        map_labels(j);
    }
    BASE_BUFFER(key, SHEET_JACK_KEY_MAX);
    base_text_fold(&key, base_bytes_of(label));
    sheet_jack **listed = base_map_get(&j->listed_by_label, base_buffer_bytes(&key));
    db_jack **stored =
        j->import->replace ? NULL : base_map_get(&j->stored_by_label, base_buffer_bytes(&key));
    if (listed && *listed) {
        return db_joiner_find_by_key(j, &(*listed)->location, label);
    }
    if (!listed && stored && *stored) {
        return (db_jack_pair){NULL, *stored};
    }
    if ((listed || stored) && !own->faulty) {
        own->faulty = true;
        base_error(j->findings, own->origin,
                   "several parents have a jack %s; give this row its parent", label);
    }
    return (db_jack_pair){0};
}

const sheet_binding *db_joiner_binding_at(const db_joiner *j, const db_jack_row *row) {
    return row->is_off_port ? NULL : sheet_inventory_binding(j->inventory, &row->selector);
}

const db_jack_row *db_joiner_row_with_room(const db_joiner *j, const db_jack *jack,
                                           const sheet_binding *binding) {
    const db_jack_row *row = jack && !j->import->replace ? jack->first : NULL;
    if (row && jack->count > 1 && !db_jack_has_one_room(jack)) {
        while (row && !(binding && db_joiner_binding_at(j, row) == binding)) {
            row = row->next;
        }
    }
    return row && row->is_nameless ? row : NULL;
}

const char *db_joiner_keep(const db_joiner *j, const char *text) {
    return text[0] ? base_arena_text(&j->inventory->arena, text) : "";
}

bool db_joiner_is_described_port(const db_joiner *j, const sheet_binding *binding) {
    return binding->selector.port.length > 0 && config_switches_of(j->switches, &binding->selector);
}

bool db_has_label(const sheet_binding *binding) {
    return binding->nameless && binding->jack && binding->jack[0];
}
