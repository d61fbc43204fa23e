// SPDX-License-Identifier: MPL-2.0
#include "watch/history.h"

#include "base/tool/list.h"
#include "config/label.h"
#include "config/selector.h"
#include "watch/sent.h"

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
        *found = (watch_port){.number = history->port_count++, .device = device};
    }
    return found;
}

static const match_attachment *one_copy_of(watch_history *history, base_bytes sent) {
    bool is_new = false;
    match_attachment *copy = find_or_add(history, &history->texts, sent, sizeof *copy, &is_new);
    if (copy && is_new) {
        *copy = watch_sent_read(sent, &history->arena);
    }
    return copy;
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

static void load_doubts(watch_history *history, db_store *logbook) {
    sqlite3_stmt *row = db_store_query(
        logbook,
        "SELECT doubted.switch, min(iif(state = 'open', since, NULL)), max(iif(state = 'applied', "
        "ended, NULL)) FROM doubt JOIN doubted ON doubted.doubt = id WHERE kind IN ('repatched', "
        "'replaced') AND port = '' GROUP BY 1",
        NULL, 0);
    while (db_store_step(logbook, row)) {
        watch_switch *device = switch_named(history, db_column_text(row, 0));
        if (device) {
            device->doubted = sqlite3_column_int64(row, 1);
            device->repaired = sqlite3_column_int64(row, 2);
        }
    }
}

static void load_repairs(watch_history *history, db_store *logbook) {
    sqlite3_stmt *row =
        db_store_query(logbook, "SELECT switch, port, is_label, since FROM repaired", NULL, 0);
    while (db_store_step(logbook, row)) {
        watch_port *port = port_of(
            history, &(watch_place){.switch_name = db_column_text(row, 0),
                                    .port = db_column_text(row, 1),
                                    .flags = sqlite3_column_int(row, 2) ? WATCH_DESCRIBED : 0});
        if (port) {
            port->recabled = sqlite3_column_int64(row, 3);
            port->device->has_repaired_port = true;
        }
    }
}

static bool is_unplaced(const base_map *unplaced, const watch_place *place) {
    const int64_t keys[] = {place->keys.jack, place->keys.named,
                            watch_port_key(place->room, place->switch_name, place->port)};
    bool is_found = false;
    for (size_t i = 0; i < BASE_COUNT(keys); i++) {
        is_found |= base_map_get(unplaced, base_bytes_at(&keys[i], sizeof keys[i])) != NULL;
    }
    return is_found;
}

static void load_outlets(watch_history *history, db_store *logbook) {
    base_map unplaced = {0};
    sqlite3_stmt *row = db_store_query(logbook, "SELECT key FROM unplaced", NULL, 0);
    while (db_store_step(logbook, row)) {
        const int64_t key = sqlite3_column_int64(row, 0);
        find_or_add(history, &unplaced, base_bytes_at(&key, sizeof key), 1, NULL);
    }
    row = db_store_query(
        logbook, "SELECT " WATCH_PLACE_COLUMNS " FROM place WHERE switch != '' OR port != ''", NULL,
        0);
    while (db_store_step(logbook, row)) {
        const watch_place place = watch_place_read(row);
        watch_outlet *outlet =
            find_or_add(history, &history->outlets, base_bytes_at(&place.id, sizeof place.id),
                        sizeof *outlet, NULL);
        if (outlet) {
            *outlet = (watch_outlet){watch_place_outline(&place, &history->arena),
                                     port_of(history, &place),
                                     unplaced.count > 0 && is_unplaced(&unplaced, &place)};
        }
    }
    base_map_free(&unplaced);
}

// `last` is the client of the stay before, or NULL.
static watch_client *client_of(watch_history *history, watch_client *last, base_bytes key,
                               base_bytes mac) {
    if (last && strcmp(last->key, (const char *)key.data) == 0) {
        return last;
    }
    const base_bytes host = mac.length > 0 ? mac : key;
    const watch_client client = {.key = base_arena_string(&history->arena, key),
                                 .host = XXH3_64bits(host.data, host.length)};
    history->client_count++;
    return base_arena_copy(&history->arena, &client, sizeof client);
}

static void add_stay(watch_history *history, sqlite3_stmt *row, watch_stay stay) {
    stay.sent = one_copy_of(history, db_column(row, 4));
    stay.serial = sqlite3_column_int64(row, 5);
    stay.since = sqlite3_column_int64(row, 6);
    stay.heard = sqlite3_column_int64(row, 7);
    stay.named = sqlite3_column_int64(row, 8);
    stay.link = sqlite3_column_int64(row, 9);
    stay.doubt = sqlite3_column_int64(row, 10);
    stay.is_dismissed = sqlite3_column_int(row, 11) != 0;
    // Format 1 did not know when a port was named.
    if (stay.named == 0) {
        stay.named = stay.since;
        stay.heard = stay.since + stay.link > stay.heard ? stay.since + stay.link : stay.heard;
    }
    BASE_LIST_ADD(&history->storage, stay);
}

static void load_stays(watch_history *history, db_store *logbook) {
    sqlite3_stmt *row = db_store_query(
        logbook,
        "SELECT place, until, client, mac, sent, serial, since, heard, named, link, doubt, CASE "
        "WHEN doubt IS NOT NULL THEN is_excepted OR (SELECT state = 'dismissed' FROM doubt WHERE "
        "id = stay.doubt) END FROM stay ORDER BY client, serial",
        NULL, 0);
    watch_client *client = NULL;
    while (!history->arena.failed && db_store_step(logbook, row)) {
        const int64_t place = sqlite3_column_int64(row, 0);
        const watch_outlet *outlet =
            base_map_get(&history->outlets, base_bytes_at(&place, sizeof place));
        const bool is_open = sqlite3_column_type(row, 1) == SQLITE_NULL;
        const int64_t until = is_open ? history->now : sqlite3_column_int64(row, 1);
        if (outlet && until > outlet->port->device->last_client) {
            outlet->port->device->last_client = until;
        }
        client = client_of(history, client, db_column(row, 2), db_column(row, 3));
        if (client && (client->is_on_port = outlet && !(outlet->place.flags & WATCH_WIRELESS))) {
            add_stay(history, row,
                     (watch_stay){
                         .client = client, .outlet = outlet, .until = until, .is_open = is_open});
            client->stay_count++;
            history->most_stays =
                client->stay_count > history->most_stays ? client->stay_count : history->most_stays;
        }
    }
}

bool watch_history_load(watch_history *history, db_store *logbook) {
    const watch_state state = watch_logbook_state(logbook);
    *history =
        (watch_history){.now = state.time, .settled = state.settled, .day = watch_day(state)};
    load_switches(history, logbook);
    load_doubts(history, logbook);
    load_repairs(history, logbook);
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
