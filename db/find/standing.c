// SPDX-License-Identifier: MPL-2.0
#include "db/find/standing.h"

#include "base/tool/list.h"
#include "civic/rules/fields.h"
#include "config/identify/formats.h"
#include "sheet/jacks.h"
#include "sheet/port_list.h"
#include "sheet/switch_name.h"

#include <xxhash.h>

#define JACKS "SELECT location, label, note, what, standing FROM jack "

const char *const db_standing_names[DB_STANDING_COUNT] = {
    [DB_NO_JACK] = "",  [DB_SERVED] = "served", [DB_COARSE] = "coarse",
    [DB_DEAD] = "dead", [DB_SPARE] = "spare",   [DB_UNPLACED] = "unplaced"};

db_standing db_standing_named(const char *name) {
    for (db_standing standing = DB_SERVED; standing < DB_STANDING_COUNT; standing++) {
        if (strcmp(name, db_standing_names[standing]) == 0) {
            return standing;
        }
    }
    return DB_NO_JACK;
}

static bool is_misspelled(const config_switches *switches, base_bytes name, base_map *seen) {
    bool is_new = true;
    bool *known = base_map_put(seen, name, sizeof *known, &is_new);
    const bool is = is_new ? sheet_switches_near(switches, name) != NULL : *known;
    if (known) {
        *known = is;
    }
    return is;
}

static bool can_be_sent(const db_binding *binding, const config_switches *switches,
                        base_map *seen) {
    const config_selector *selector = &binding->selector;
    if (binding->device) {
        return !binding->device->problem &&
               config_switch_has_type_of(binding->device, selector->port);
    }
    return !sheet_port_list_kind(selector->port) &&
           !(selector->scope == CONFIG_SWITCH && is_misspelled(switches, selector->value, seen));
}

db_standing db_standing_of(const db_location *location, const db_binding *binding,
                           const config_switches *switches, base_map *seen) {
    const bool has_room = !location->problem && civic_address_has_room(location->address);
    // An access point, or a desk's small switch, is bound whole.
    const bool is_one_jack = binding->selector.scope == CONFIG_SWITCH && has_room;
    if (binding->selector.port.length == 0 && !is_one_jack) {
        return DB_NO_JACK;
    }
    if (!can_be_sent(binding, switches, seen)) {
        return DB_DEAD;
    }
    return has_room ? DB_SERVED : DB_COARSE;
}

// Whatever else an editor has written as its standing, the jack's port is not known.
static db_binding read_jack(sqlite3_stmt *row, base_arena *arena) {
    const int64_t what = sqlite3_column_int64(row, 3);
    const char *label = db_remark_read(row, 1, arena);
    const bool is_spare = db_standing_named(db_column_text(row, 4)) == DB_SPARE;
    return (db_binding){.location = sqlite3_column_int64(row, 0),
                        .selector.scope = CONFIG_PART_COUNT,
                        .jack = label[0] ? label : "(no label)",
                        .comment = db_remark_read(row, 2, arena),
                        .what = what == 0 || what == 1 ? (uint8_t)what : 2,
                        .standing = is_spare ? DB_SPARE : DB_UNPLACED};
}

db_binding db_jack_get(db_store *store, int64_t location, base_arena *arena) {
    if (store->format < DB_FORMAT_WITH_JACKS) {
        return (db_binding){0};
    }
    sqlite3_stmt *row = DB_QUERY(store, JACKS "WHERE location = ?", DB_NUMBER(location));
    const db_binding jack = db_store_step(store, row) ? read_jack(row, arena) : (db_binding){0};
    sqlite3_reset(row);
    return jack;
}

typedef struct {
    db_store *store;
    const config_switches *switches;
    db_visitor *visit;
    void *context;
    base_map seen;
    base_buffer found; // Of db_binding.
    base_arena scratch;
} jack_scan;

static bool visit_jacks(void *context, const db_location *location, const db_binding bindings[],
                        size_t count) {
    jack_scan *s = context;
    s->found.length = 0;
    for (size_t i = 0; i < count; i++) {
        db_binding binding = bindings[i];
        if (!binding.problem) {
            binding.standing = db_standing_of(location, &binding, s->switches, &s->seen);
        }
        BASE_LIST_ADD(&s->found, binding);
    }
    base_arena_reset(&s->scratch);
    if (count == 0 && !location->name) {
        const db_binding jack = db_jack_get(s->store, location->id, &s->scratch);
        if (jack.location != 0) {
            BASE_LIST_ADD(&s->found, jack);
        }
    }
    if (s->found.failed || s->scratch.failed) {
        return db_store_out_of_memory(s->store);
    }
    return s->visit(s->context, location, BASE_LIST_ITEMS(&s->found, db_binding),
                    BASE_LIST_COUNT(&s->found, db_binding));
}

bool db_scan_jacks(db_store *store, config_switches *switches, db_visitor *visit, void *context) {
    jack_scan s = {.store = store, .switches = switches, .visit = visit, .context = context};
    const bool ok = db_scan(store, switches, visit_jacks, &s);
    base_map_free(&s.seen);
    base_buffer_free(&s.found);
    base_arena_free(&s.scratch);
    return ok;
}

// Whether an earlier binding with the same label and address was for this jack.
static bool repeats_jack(db_census *census, const db_location *location,
                         const db_binding *binding) {
    enum { RAW = 1, DESCRIBED = 2 };
    const uint64_t key =
        XXH3_64bits_withSeed(binding->jack, strlen(binding->jack),
                             XXH3_64bits(location->payload.data, location->payload.length));
    uint8_t *seen = base_map_put(&census->labels, base_bytes_at(&key, sizeof key), 1, NULL);
    if (!seen) {
        return false;
    }
    const bool repeats = binding->device ? *seen == RAW : *seen != 0;
    *seen |= binding->device ? DESCRIBED : RAW;
    return repeats;
}

bool db_census_add(db_census *census, const db_location *location, const db_binding *binding) {
    const bool is_live = binding->standing == DB_SERVED || binding->standing == DB_COARSE;
    if (binding->standing == DB_NO_JACK || (is_live && sheet_label_is_distinct(binding->jack) &&
                                            repeats_jack(census, location, binding))) {
        return false;
    }
    census->counts[binding->standing]++;
    return true;
}

static bool count_jacks(void *census, const db_location *location, const db_binding bindings[],
                        size_t count) {
    for (size_t i = 0; i < count; i++) {
        db_census_add(census, location, &bindings[i]);
    }
    return true;
}

bool db_census_take(db_census *census, db_store *store) {
    config_switches switches;
    const bool ok = db_scan_jacks(store, &switches, count_jacks, census);
    config_switches_free(&switches);
    return ok;
}

void db_census_free(db_census *census) {
    base_map_free(&census->labels);
}
