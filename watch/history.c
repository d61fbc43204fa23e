// SPDX-License-Identifier: MPL-2.0
#include "watch/history.h"

#include "base/tool/list.h"
#include "config/label.h"
#include "config/selector.h"

#include <xxhash.h>

// Each of these gives NULL without memory, and fails the history's arena.
static void *find_or_add(watch_history *history, base_map *map, base_bytes key, size_t size,
                         bool *is_new) {
    void *value = base_map_put(map, key, size, is_new);
    history->arena.failed |= !value;
    return value;
}

static watch_switch *switch_named(watch_history *history, const char *name) {
    bool is_new = false;
    watch_switch *device =
        find_or_add(history, &history->by_name, base_bytes_of(name), sizeof *device, &is_new);
    if (device && is_new) {
        *device = (watch_switch){.next = history->switches,
                                 .number = history->switch_count++,
                                 .name = base_arena_text(&history->arena, name)};
        history->switches = device;
    }
    return device;
}

static watch_port *port_of(watch_history *history, const watch_place *place) {
    watch_switch *device = switch_named(history, place->switch_name);
    if (!device) {
        return NULL;
    }
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    const base_bytes port = base_bytes_of(place->port);
    const bool is_label = (place->flags & WATCH_DESCRIBED) && port.length <= CONFIG_IDENTIFIER_MAX;
    BASE_BUFFER(key, sizeof device->number + CONFIG_VALUE_TEXT_MAX);
    base_buffer_put(&key, base_bytes_at(&device->number, sizeof device->number));
    base_buffer_put(&key, is_label ? config_label_key(port, storage) : port);
    bool is_new = false;
    watch_port *found =
        find_or_add(history, &history->ports, base_buffer_bytes(&key), sizeof *found, &is_new);
    if (found && is_new) {
        *found = (watch_port){history->port_count++, device};
    }
    return found;
}

static const char *one_copy_of(watch_history *history, base_bytes text) {
    bool is_new = false;
    char *copy = find_or_add(history, &history->texts, text, text.length + 1, &is_new);
    return copy && is_new ? memcpy(copy, text.data, text.length) : copy;
}

static void load_switches(watch_history *history, db_store *logbook) {
    sqlite3_stmt *row =
        db_store_query(logbook, "SELECT name, listed, last_client FROM switch", NULL, 0);
    while (db_store_step(logbook, row)) {
        watch_switch *device = switch_named(history, db_column_text(row, 0));
        if (device) {
            device->listed = sqlite3_column_int64(row, 1);
            device->last_client = sqlite3_column_int64(row, 2);
        }
    }
}

static void load_outlets(watch_history *history, db_store *logbook) {
    sqlite3_stmt *row = db_store_query(
        logbook, "SELECT " WATCH_PLACE_COLUMNS " FROM place WHERE switch != '' OR port != ''", NULL,
        0);
    while (db_store_step(logbook, row)) {
        const watch_place place = watch_place_read(row);
        watch_outlet *outlet =
            find_or_add(history, &history->outlets, base_bytes_at(&place.id, sizeof place.id),
                        sizeof *outlet, NULL);
        if (outlet) {
            *outlet = (watch_outlet){watch_place_outline(&place, &history->arena),
                                     port_of(history, &place)};
        }
    }
}

// `last` is the client of the stay before, or NULL.
static const watch_client *client_of(watch_history *history, const watch_client *last,
                                     base_bytes key, base_bytes mac) {
    if (last && strcmp(last->key, (const char *)key.data) == 0) {
        return last;
    }
    const base_bytes host = mac.length > 0 ? mac : key;
    const watch_client client = {base_arena_string(&history->arena, key),
                                 XXH3_64bits(host.data, host.length)};
    return base_arena_copy(&history->arena, &client, sizeof client);
}

static void load_stays(watch_history *history, db_store *logbook) {
    sqlite3_stmt *row = db_store_query(logbook,
                                       "SELECT place, until, client, mac, sent, serial, since, "
                                       "heard, doubt, CASE WHEN doubt IS NOT NULL THEN "
                                       "(SELECT state = 'dismissed' FROM doubt WHERE id = "
                                       "stay.doubt) END FROM stay ORDER BY client, serial",
                                       NULL, 0);
    const watch_client *client = NULL;
    while (!history->arena.failed && db_store_step(logbook, row)) {
        const int64_t place = sqlite3_column_int64(row, 0);
        const watch_outlet *outlet =
            base_map_get(&history->outlets, base_bytes_at(&place, sizeof place));
        if (!outlet) {
            continue;
        }
        const bool is_open = sqlite3_column_type(row, 1) == SQLITE_NULL;
        const int64_t until = is_open ? history->now : sqlite3_column_int64(row, 1);
        watch_switch *device = outlet->port->device;
        device->last_client = until > device->last_client ? until : device->last_client;
        if (outlet->place.flags & WATCH_WIRELESS) {
            continue;
        }
        client = client_of(history, client, db_column(row, 2), db_column(row, 3));
        const watch_stay stay = {.client = client,
                                 .outlet = outlet,
                                 .sent = one_copy_of(history, db_column(row, 4)),
                                 .serial = sqlite3_column_int64(row, 5),
                                 .since = sqlite3_column_int64(row, 6),
                                 .until = until,
                                 .heard = sqlite3_column_int64(row, 7),
                                 .doubt = sqlite3_column_int64(row, 8),
                                 .is_open = is_open,
                                 .is_dismissed = sqlite3_column_int(row, 9) != 0};
        BASE_LIST_ADD(&history->storage, stay);
    }
}

bool watch_history_load(watch_history *history, db_store *logbook) {
    const watch_state state = watch_logbook_state(logbook);
    *history = (watch_history){.now = state.time, .settled = state.settled};
    load_switches(history, logbook);
    load_outlets(history, logbook);
    load_stays(history, logbook);
    history->stays = BASE_LIST_ITEMS(&history->storage, watch_stay);
    history->stay_count = BASE_LIST_COUNT(&history->storage, watch_stay);
    return history->arena.failed || history->storage.failed ? db_store_out_of_memory(logbook)
                                                            : !logbook->failed;
}

void watch_history_free(watch_history *history) {
    base_buffer_free(&history->storage);
    base_map_free(&history->by_name);
    base_map_free(&history->ports);
    base_map_free(&history->outlets);
    base_map_free(&history->texts);
    base_arena_free(&history->arena);
}
