// SPDX-License-Identifier: MPL-2.0
#include "db/edit/moves.h"

// What tells one building from another. The first is its name.
static const civic_element_id parts[] = {CIVIC_BLD, CIVIC_HNO, CIVIC_RD, CIVIC_A3};

typedef struct {
    int64_t parent_id;
    const char *values[BASE_COUNT(parts)];
    bool is_inherited[BASE_COUNT(parts)];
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
    db_location_read(resolver->store, id, &location, arena);
    db_location_complete(resolver, &location, &whole, arena);
    out->parent_id = location.parent_id;
    *name = location.name;
    for (size_t i = 0; i < BASE_COUNT(parts); i++) {
        out->values[i] = civic_address_value(location.address, parts[i]);
        out->is_inherited[i] = !civic_address_value(location.own, parts[i]);
    }
    return !location.problem;
}

void db_moves_add(db_moves *moves, db_resolver *resolver, int64_t old_id, int64_t new_id,
                  const config_selector *selector, base_origin origin) {
    base_arena scratch = {0};
    move m = {.id = new_id, .selector = selector, .origin = origin};
    const char *name;
    if (read_building(resolver, old_id, &m.before, &name, &scratch)) {
        for (size_t i = 0; i < BASE_COUNT(parts); i++) {
            const char *value = m.before.values[i];
            m.before.values[i] = base_arena_text(&moves->arena, value);
        }
        base_buffer_put(&moves->list, base_bytes_at(&m, sizeof m));
    }
    base_arena_free(&scratch);
}

static bool differ_in(const building *a, const building *b, size_t part) {
    const bool is_parents =
        a->parent_id == b->parent_id && a->is_inherited[part] && b->is_inherited[part];
    return !is_parents && a->values[part] && b->values[part] &&
           strcmp(a->values[part], b->values[part]) != 0;
}

// Under the same parent, a new street alone is more likely a correction. So is any new address
// under the same building's name.
static bool is_other(const building *a, const building *b) {
    const bool same_parent = a->parent_id == b->parent_id;
    if (same_parent && a->values[0] && base_string_same(a->values[0], b->values[0])) {
        return false;
    }
    for (size_t i = 0; i < BASE_COUNT(parts); i++) {
        if (differ_in(a, b, i) && !(parts[i] == CIVIC_RD && same_parent)) {
            return true;
        }
    }
    return false;
}

static const char *spell(base_buffer *out, const building *b) {
    for (size_t i = 0; i < BASE_COUNT(parts); i++) {
        if (b->values[i]) {
            const bool follows_number = parts[i] == CIVIC_RD && b->values[i - 1];
            if (out->length > 0) {
                base_buffer_text(out, follows_number ? " " : ", ");
            }
            base_buffer_text(out, b->values[i]);
        }
    }
    return base_buffer_string(out);
}

void db_moves_report(db_moves *moves, db_store *store) {
    db_resolver resolver = {.store = store};
    base_arena scratch = {0};
    const move *list = (const move *)moves->list.data;
    for (size_t i = 0; i < moves->list.length / sizeof *list && !store->failed; i++) {
        building now;
        const char *name;
        if (read_building(&resolver, list[i].id, &now, &name, &scratch) &&
            is_other(&list[i].before, &now)) {
            BASE_BUFFER(subject, CONFIG_SELECTOR_TEXT_MAX);
            BASE_BUFFER(from, BASE_COUNT(parts) * (CIVIC_VALUE_MAX + 2));
            BASE_BUFFER(to, BASE_COUNT(parts) * (CIVIC_VALUE_MAX + 2));
            if (list[i].selector) {
                config_selector_format(&subject, list[i].selector);
            } else {
                base_buffer_printf(&subject, "each jack of '%s'", name);
            }
            base_warning(store->findings, list[i].origin,
                         "%s moves to another building, from %s to %s; check that this is meant",
                         base_buffer_string(&subject), spell(&from, &list[i].before),
                         spell(&to, &now));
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
