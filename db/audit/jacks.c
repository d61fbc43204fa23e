// SPDX-License-Identifier: MPL-2.0
#include "db/audit/jacks.h"

#include "sheet/jacks.h"

// A label on more ports than this is not meant to be a jack's own.
enum { PORTS_MAX = 5 };

static bool may_be_one_jack(const db_jack *jack) {
    return jack->count > 1 && jack->count <= PORTS_MAX &&
           sheet_label_is_key(jack->first->binding.jack);
}

static bool have_two_rooms(db_jacks *jacks, const db_binding *a, const db_binding *b) {
    return !base_bytes_equal(db_location_get(&jacks->resolver, a->location)->payload,
                             db_location_get(&jacks->resolver, b->location)->payload);
}

static const char *describe(base_buffer *out, db_jacks *jacks, const db_binding *a,
                            const db_binding *b) {
    base_buffer_printf(out, "jack %s is on ", a->jack);
    config_selector_format(out, &a->selector);
    base_buffer_text(out, ", and also on ");
    config_selector_format(out, &b->selector);
    base_buffer_printf(out, "%s; if it was patched anew, unbind the old port",
                       have_two_rooms(jacks, a, b) ? " with another room" : "");
    return base_buffer_string(out);
}

void db_jack_check_import(db_jacks *jacks, const sheet_inventory *inventory, const db_jack *jack,
                          base_findings *findings) {
    for (const db_jack_port *a = may_be_one_jack(jack) ? jack->first : NULL; a; a = a->next) {
        const sheet_binding *listed = sheet_inventory_binding(inventory, &a->binding.selector);
        for (const db_jack_port *b = listed ? jack->first : NULL; b; b = b->next) {
            if (sheet_inventory_binding(inventory, &b->binding.selector) ||
                !db_jacks_share_building(jacks, &a->binding, &b->binding)) {
                continue;
            }
            // With one room, it may be one jack under the identifiers of both families.
            BASE_BUFFER(text, 2 * CONFIG_SELECTOR_TEXT_MAX + BASE_MESSAGE_MAX);
            (have_two_rooms(jacks, &a->binding, &b->binding) ? base_warning : base_notice)(
                findings, listed->origin, "%s", describe(&text, jacks, &a->binding, &b->binding));
            return;
        }
    }
}

static void check_stored(db_jacks *jacks, const db_jack *jack) {
    const db_binding *first = &jack->first->binding;
    for (const db_jack_port *other = jack->first->next; other; other = other->next) {
        if (db_jacks_share_building(jacks, first, &other->binding) &&
            have_two_rooms(jacks, first, &other->binding)) {
            BASE_BUFFER(text, 2 * CONFIG_SELECTOR_TEXT_MAX + BASE_MESSAGE_MAX);
            db_store_report(jacks->store, describe(&text, jacks, first, &other->binding),
                            DB_AS_NOTICE);
            return;
        }
    }
}

void db_jacks_check(db_store *store) {
    if (store->format < 2) {
        return;
    }
    db_jacks jacks;
    db_jacks_load(&jacks, store);
    for (const db_jack *jack = jacks.all; jack && !store->failed; jack = jack->next) {
        if (may_be_one_jack(jack)) {
            check_stored(&jacks, jack);
        }
    }
    db_jacks_free(&jacks);
}
