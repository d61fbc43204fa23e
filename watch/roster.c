// SPDX-License-Identifier: MPL-2.0
#include "watch/roster.h"

#include "civic/rules/fields.h"
#include "db/find/binding.h"
#include "db/find/standing.h"
#include "sheet/port_list.h"
#include "sheet/selector.h"

static void index_by(watch_roster *roster, base_map *map, base_bytes key, watch_jack *jack) {
    bool is_new = false;
    watch_jack **slot = base_map_put(map, key, sizeof(watch_jack *), &is_new);
    roster->arena.failed |= !slot;
    if (slot) {
        *slot = is_new ? jack : NULL;
    }
}

static void index_jack(watch_roster *roster, watch_jack *jack, civic_address address) {
    const db_binding *binding = &jack->binding;
    const watch_keys keys = watch_keys_of(address, binding->jack, jack->parent);
    const int64_t all[] = {keys.jack, keys.named,
                           db_is_off_port(binding)
                               ? watch_former_key(jack->room, binding->jack)
                               : watch_port_key(jack->room, jack->switch_name, jack->port)};
    for (size_t i = 0; i < BASE_COUNT(all); i++) {
        if (all[i] != 0) {
            index_by(roster, &roster->by_key, base_bytes_at(&all[i], sizeof all[i]), jack);
        }
    }
    uint8_t key[CONFIG_SELECTOR_KEY_MAX];
    if (!db_is_off_port(binding)) {
        index_by(roster, &roster->by_port, config_selector_key(&binding->selector, key), jack);
    }
}

static void add_jack(watch_roster *roster, const db_location *location, const db_binding *binding) {
    base_arena *arena = &roster->arena;
    const config_selector *selector = &binding->selector;
    const char *parent = db_location_nearest_name(location);
    BASE_BUFFER(room, WATCH_WORDS_MAX);
    db_spelling s = {"", ""};
    if (!db_is_off_port(binding)) {
        db_binding_spell(&s, selector);
    }
    const bool has_switch = selector->scope == CONFIG_SWITCH || selector->scope == CONFIG_RELAY;
    const watch_jack listed = {
        .binding = {.location = binding->location,
                    .selector = sheet_selector_copy(selector, arena),
                    .what = binding->what,
                    .jack = base_arena_text(arena, binding->jack),
                    .comment = base_arena_text(arena, binding->comment),
                    .standing = binding->standing},
        .switch_name = base_arena_text(arena, has_switch ? s.value : ""),
        .port = base_arena_text(arena, s.port),
        .parent = base_arena_text(arena, parent ? parent : ""),
        .room = base_arena_text(arena, watch_room_spell(&room, location->address))};
    watch_jack *jack = base_arena_copy(arena, &listed, sizeof listed);
    if (!arena->failed) {
        *roster->end = jack;
        roster->end = &jack->next;
        index_jack(roster, jack, location->address);
    }
}

static bool add_jacks(void *context, const db_location *location, const db_binding bindings[],
                      size_t count) {
    for (const db_binding *b = bindings; b < bindings + count && !location->problem; b++) {
        if (!b->problem && (b->selector.port.length > 0 || db_is_off_port(b))) {
            add_jack(context, location, b);
        }
    }
    return true;
}

void watch_roster_load(watch_roster *roster, db_store *store) {
    *roster = (watch_roster){.end = &roster->jacks};
    config_switches switches;
    db_scan_jacks(store, &switches, add_jacks, roster);
    config_switches_free(&switches);
    match_file_source_start(&roster->file, store);
    if (roster->arena.failed) {
        db_store_out_of_memory(store);
    }
}

static const watch_jack *look_up(const base_map *map, base_bytes key) {
    watch_jack *const *slot = base_map_get(map, key);
    return slot ? *slot : NULL;
}

const watch_jack *watch_roster_on(const watch_roster *roster, const config_selector *port) {
    uint8_t key[CONFIG_SELECTOR_KEY_MAX];
    return look_up(&roster->by_port, config_selector_key(port, key));
}

const watch_jack *watch_roster_find(const watch_roster *roster, const watch_place *place) {
    // A label that stands on several jacks, or none, leaves only the port to go by.
    const int64_t keys[] = {place->keys.jack, place->keys.named,
                            watch_port_key(place->room, place->switch_name, place->port),
                            watch_port_key(place->room, "", place->port)};
    const watch_jack *jack = NULL;
    for (size_t i = 0; i < BASE_COUNT(keys) && !jack; i++) {
        jack = look_up(&roster->by_key, base_bytes_at(&keys[i], sizeof keys[i]));
    }
    return jack;
}

const watch_jack *watch_roster_where(watch_roster *roster, db_where where, civic_address building) {
    const watch_jack *found = NULL;
    size_t count = 0;
    for (const watch_jack *jack = roster->jacks; jack; jack = jack->next) {
        const db_location *location =
            db_location_get(&roster->file.resolver, jack->binding.location);
        if (db_where_holds(where, location, &jack->binding) &&
            civic_same_building(location->address, building)) {
            found = jack;
            count++;
        }
    }
    return count == 1 ? found : NULL;
}

// A label as the database spells it, if it has it.
static base_bytes stored_spelling(watch_roster *roster, const config_switch *device,
                                  base_bytes label) {
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    const base_bytes key = config_format_key(device->format, label, storage);
    const db_binding stored =
        key.length > 0 ? db_label_find(roster->file.resolver.store, device, key, &roster->arena)
                       : (db_binding){0};
    const bool is_stored =
        stored.location != 0 && !stored.problem && config_label_same(stored.selector.port, label);
    return is_stored ? stored.selector.port : label;
}

bool watch_roster_port(watch_roster *roster, const match_attachment *sent,
                       const config_switch *device, const config_format *format,
                       config_selector *port) {
    match_client client = {.attachment = *sent};
    config_selector found = {.scope = CONFIG_SWITCH};
    config_label label;
    match_result match;
    if (format) {
        if (!config_format_read(format, client.attachment.port, base_bytes_of(""), &label)) {
            return false;
        }
        found.value = device->name;
        found.port = stored_spelling(roster, device, config_label_bytes(&label));
    } else if (match_by_port(&match, &roster->file.source, &client) &&
               (match.selector.scope == CONFIG_SWITCH || match.selector.scope == CONFIG_RELAY)) {
        found = match.selector;
    } else {
        match_name_jack(&match, &found.value, &found.port);
        // An unknown switch may send a described one's name, and must not get its ports.
        const config_switch *named = config_switches_of(&roster->file.switches, &found);
        if (match.jack.misfit || named != match.jack.device ||
            (named && !sheet_port_list_is_single(named, found.port))) {
            return false;
        }
    }
    if (found.value.length == 0 && !config_prefix_is_zero(&client.attachment.relay)) {
        found.scope = CONFIG_RELAY;
        found.value = config_prefix_key(&client.attachment.relay);
    }
    *port = sheet_selector_copy(&found, &roster->arena);
    return found.value.length > 0 && found.port.length > 0;
}

const config_switch *watch_roster_switch(const watch_roster *roster, const char *name) {
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    config_part_parse(&bytes, CONFIG_SWITCH, name, BASE_NOWHERE, &(base_findings){0});
    const config_switch *device =
        config_switches_named(&roster->file.switches, base_buffer_bytes(&bytes));
    return device && !device->problem ? device : NULL;
}

void watch_roster_free(watch_roster *roster) {
    match_file_source_free(&roster->file);
    base_map_free(&roster->by_key);
    base_map_free(&roster->by_port);
    base_arena_free(&roster->arena);
}
