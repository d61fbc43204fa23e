// SPDX-License-Identifier: MPL-2.0
#include "db/edit/moves.h"

#include "base/tool/list.h"
#include "civic/rules/fields.h"
#include "civic/rules/lines.h"

typedef struct {
    int64_t parent_id;
    civic_address address; // Its street and building only.
} building;

typedef struct {
    building before;
    int64_t id;
    const config_selector *selector;
    base_origin origin;
} move;

// Only ancestors stay in the resolver, since there may be a million of these.
static bool read_building(db_resolver *resolver, int64_t id, building *out, const char **name,
                          base_arena *arena) {
    db_location location;
    civic_draft whole;
    civic_draft coarse;
    db_location_read(resolver->store, id, &location, arena);
    db_location_complete(resolver, &location, &whole, arena);
    coarse.count = 0;
    for (size_t i = 0; i < location.address.count; i++) {
        if (civic_element_tells_building(location.address.fields[i].element)) {
            coarse.fields[coarse.count++] = location.address.fields[i];
        }
    }
    *out = (building){location.parent_id, civic_address_copy(civic_draft_address(&coarse), arena)};
    *name = location.name;
    return !location.problem;
}

void db_moves_add(db_moves *moves, db_resolver *resolver, int64_t old_id, int64_t new_id,
                  const config_selector *selector, base_origin origin) {
    base_arena scratch = {0};
    move m = {.id = new_id, .selector = selector, .origin = origin};
    const char *name;
    if (read_building(resolver, old_id, &m.before, &name, &scratch)) {
        m.before.address = civic_address_copy(m.before.address, &moves->arena);
        civic_field *fields = (civic_field *)m.before.address.fields;
        for (size_t i = 0; i < m.before.address.count; i++) {
            fields[i].lang = base_arena_text(&moves->arena, fields[i].lang);
            fields[i].value = base_arena_text(&moves->arena, fields[i].value);
        }
        BASE_LIST_ADD(&moves->list, m);
    }
    base_arena_free(&scratch);
}

// Under one parent, a new name of the street is more likely a correction, and so is whatever the
// parent itself has changed. So is any new street or number of a building that keeps its name.
static bool is_correction(const building *before, const building *now, const civic_field *field) {
    const char *name = civic_address_value(before->address, CIVIC_BLD);
    const bool keeps_name =
        name && base_string_same(name, civic_address_value(now->address, CIVIC_BLD));
    const bool is_street = civic_line_has(&civic_street_line, field->element) ||
                           civic_line_has(&civic_number_line, field->element);
    return before->parent_id == now->parent_id && (field->inherited || (keeps_name && is_street) ||
                                                   civic_element_is(field->element, CIVIC_RD) ||
                                                   civic_element_is(field->element, CIVIC_STS));
}

static bool has_moved(const building *before, const building *now) {
    for (size_t i = 0; i < now->address.count; i++) {
        const civic_address one = {&now->address.fields[i], 1};
        if (!civic_same_building(before->address, one) && !is_correction(before, now, one.fields)) {
            return true;
        }
    }
    return false;
}

void db_moves_report(db_moves *moves, db_store *store) {
    db_resolver resolver = {.store = store};
    base_arena scratch = {0};
    BASE_LIST_EACH (const move, m, &moves->list) {
        building now;
        const char *name;
        if (!store->failed && read_building(&resolver, m->id, &now, &name, &scratch) &&
            has_moved(&m->before, &now)) {
            BASE_BUFFER(subject, CONFIG_SELECTOR_TEXT_MAX);
            BASE_BUFFER(from, CIVIC_LINE_MAX);
            BASE_BUFFER(to, CIVIC_LINE_MAX);
            if (m->selector) {
                config_selector_format(&subject, m->selector);
            } else {
                base_buffer_printf(&subject, "each jack of '%s'", name);
            }
            base_warning(store->findings, m->origin,
                         "%s moves to another building, from %s to %s; check that this is meant",
                         base_buffer_string(&subject),
                         civic_building_spell(&from, m->before.address),
                         civic_building_spell(&to, now.address));
        }
        base_arena_reset(&scratch);
    }
    if (moves->list.failed || moves->arena.failed) {
        db_store_out_of_memory(store);
    }
    db_resolver_free(&resolver);
    base_arena_free(&scratch);
    base_arena_free(&moves->arena);
    base_buffer_free(&moves->list);
}
