// SPDX-License-Identifier: MPL-2.0
#include "db/find/typed.h"

#include "db/find/binding.h"
#include "db/location.h"
#include "sheet/labelling.h"
#include "sheet/port_list.h"
#include "sheet/switch_name.h"

static bool visit_labels(db_store *store, const config_switch *device, base_bytes ports,
                         db_typed_visitor *visit, void *context) {
    base_buffer labels = {0};
    base_arena arena = {0};
    bool ok = sheet_port_list_expand(&labels, device, ports, BASE_NOWHERE, store->findings);
    for (base_bytes rest = base_buffer_bytes(&labels); ok && rest.length > 0;) {
        uint8_t key[CONFIG_LABEL_KEY_MAX];
        const config_selector typed = {CONFIG_SWITCH, device->name,
                                       base_bytes_take_until(&rest, '\0')};
        const db_binding stored = db_label_find(
            store, device, config_format_key(device->format, typed.port, key), &arena);
        // Te1/0/1 has the key of Gi1/0/1 where the bytes have no type, but is not that jack.
        const bool is_stored =
            stored.location != 0 && !sheet_labels_differ(device, stored.selector.port, typed.port);
        ok = visit(context, is_stored ? &stored.selector : &typed);
        base_arena_reset(&arena);
    }
    base_arena_free(&arena);
    base_buffer_free(&labels);
    return ok;
}

bool db_typed_visit(db_store *store, const config_selector *typed, db_typed_visitor *visit,
                    void *context) {
    config_switches switches;
    int64_t what;
    db_switches_load(store, &switches);
    const config_switch *device = config_switches_of(&switches, typed);
    const bool ok = device && !device->problem && db_binding_find(store, typed, &what) == 0
                        ? visit_labels(store, device, typed->port, visit, context)
                        : visit(context, typed);
    config_switches_free(&switches);
    return ok;
}

bool db_typed_report_unbound(db_store *store, const config_selector *selector) {
    BASE_BUFFER(text, 2 * CONFIG_SELECTOR_TEXT_MAX);
    config_selector_format(&text, selector);
    base_buffer_text(&text, " is not bound");
    if (selector->scope == CONFIG_SWITCH) {
        config_switches switches;
        db_switches_load(store, &switches);
        db_typed_hint_switch(&text, &switches, selector->value);
        config_switches_free(&switches);
    }
    return base_error(store->findings, base_origin_in(store->path, 0),
                      "%s; see 'kea-civic list' for the bindings", base_buffer_string(&text));
}

bool db_typed_report_bound(db_store *store, const config_selector *selector, int64_t id,
                           base_origin origin) {
    db_resolver resolver = {.store = store};
    BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX + 4 * BASE_MESSAGE_MAX);
    config_selector_format(&text, selector);
    base_buffer_text(&text, " is already bound to ");
    db_location_label(&text, db_location_get(&resolver, id));
    db_resolver_free(&resolver);
    return base_error(store->findings, origin, "%s; free it first with 'kea-civic unbind'",
                      base_buffer_string(&text));
}

void db_typed_hint_switch(base_buffer *out, const config_switches *switches, base_bytes name) {
    const config_switch *device = sheet_switches_near(switches, name);
    if (device) {
        base_buffer_text(out, "; letter case matters, and the switch is spelled ");
        config_part_format(out, CONFIG_SWITCH, device->name);
    }
}
