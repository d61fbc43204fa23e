// SPDX-License-Identifier: MPL-2.0
#include "db/audit/audit.h"

#include "base/tool/forwarder.h"
#include "civic/rules/inheritance_check.h"
#include "civic/rules/position_check.h"
#include "db/audit/overlap.h"
#include "db/audit/reach.h"
#include "db/find/jacks.h"
#include "db/find/location.h"
#include "sheet/row_check.h"
#include "sheet/selector.h"
#include "sheet/switch_name.h"

typedef struct {
    db_store *store;
    db_audit *audit;
    base_buffer
        wide; // The db_binding of each class, subnet and default, and of each port in a subnet.
    base_arena arena;
    config_switches switches;
    base_map undescribed;        // The switches that have been compared with those.
    const db_location *location; // The one being checked,
    const db_binding *binding;   // and its binding, if it is nameless or that is the subject.
} auditor;

static void name_location(base_buffer *out, const void *subject, bool is_error) {
    const auditor *a = subject;
    (void)is_error;
    if (a->location->name || !a->binding) {
        db_location_label(out, a->location);
    } else {
        base_buffer_text(out, "the location");
    }
    if (a->binding && db_is_off_port(a->binding)) {
        base_buffer_printf(out, " of jack %s", a->binding->jack);
    } else if (a->binding) {
        base_buffer_text(out, " at ");
        config_selector_format(out, &a->binding->selector);
    }
    base_buffer_text(out, ": ");
}

static void check_address(auditor *a, const db_location *location, const db_binding bindings[],
                          size_t count) {
    base_forwarder forwarder = {.to = a->store->findings,
                                .origin = base_origin_in(a->store->path, 0),
                                .introduce = name_location,
                                .subject = a};
    base_findings *findings = base_forwarder_start(&forwarder);
    a->location = location;
    a->binding = !location->name && count > 0 && !bindings[0].problem ? bindings : NULL;
    const bool unused = count == 0 && !db_location_has_children(a->store, location->id);
    civic_check(a->audit->checker, location->address, count > 0 || unused, BASE_NOWHERE, findings);
    if (location->parent) {
        civic_check_inheritance(location->parent->address, location->own, BASE_NOWHERE, findings);
        civic_check_inherited_position(location->parent->address, &location->parent->position,
                                       location->own, &location->own_position, BASE_NOWHERE,
                                       findings);
    }
    civic_check_position(&location->own_position,
                         civic_address_value(location->address, CIVIC_COUNTRY), BASE_NOWHERE,
                         findings);
    if (unused) {
        base_warning(findings, BASE_NOWHERE,
                     "it is unused, with no binding and no child; bind it or remove it");
    }
    for (size_t i = 0; i < count; i++) {
        if (bindings[i].problem || db_is_off_port(&bindings[i])) {
            continue;
        }
        a->binding = &bindings[i];
        if (!bindings[i].device) {
            sheet_selector_check(&bindings[i].selector, BASE_NOWHERE, findings);
            sheet_check_switch_name(&a->switches, &bindings[i].selector, &a->undescribed,
                                    BASE_NOWHERE, findings);
        }
        if (bindings[i].selector.port.length > 0) {
            civic_check_for_port(location->address, BASE_NOWHERE, findings);
        }
    }
}

static bool visit(void *context, const db_location *location, const db_binding bindings[],
                  size_t count) {
    auditor *a = context;
    a->audit->locations++;
    for (size_t i = 0; i < count; i++) {
        if (!db_is_off_port(&bindings[i])) {
            a->audit->bindings++;
        }
        if (db_census_add(&a->audit->jacks, location, &bindings[i]) && a->audit->visit_jack) {
            a->audit->visit_jack(a->audit->context, location, &bindings[i]);
        }
    }
    db_report_invalid(a->store, location, bindings, count, DB_AS_ERROR);
    if (location->problem) {
        return true;
    }
    check_address(a, location, bindings, count);
    for (size_t i = 0; i < count; i++) {
        db_binding binding = bindings[i];
        if (!binding.problem && db_reach_matters(&binding.selector)) {
            binding.selector = sheet_selector_copy(&binding.selector, &a->arena);
            base_buffer_put(&a->wide, base_bytes_at(&binding, sizeof binding));
        }
    }
    return (!a->wide.failed && !a->arena.failed) || db_store_out_of_memory(a->store);
}

// A re-patch may leave a jack on two ports.
static void check_twins(db_store *store) {
    db_jacks jacks;
    db_jacks_load(&jacks, store);
    for (const db_jack *jack = jacks.all; jack; jack = jack->next) {
        const db_jack_row *first = jack->first;
        const db_jack_row *other = first->next;
        while (other && (other->room == first->room || other->is_off_port)) {
            other = other->next;
        }
        if (other && !first->is_off_port && db_jack_may_be_one(jack)) {
            BASE_BUFFER(text, 2 * CONFIG_SELECTOR_TEXT_MAX + BASE_MESSAGE_MAX);
            db_jack_explain_twins(&text, first->label, &first->selector, &other->selector,
                                  first->room != other->room);
            db_store_report(store, base_buffer_string(&text), DB_AS_WARNING);
        }
    }
    db_jacks_free(&jacks);
}

void db_audit_run(db_store *store, db_audit *audit) {
    auditor a = {.store = store, .audit = audit};
    if (db_store_verify(store, DB_THOROUGHLY) && db_scan_jacks(store, &a.switches, visit, &a)) {
        db_switches_report(store, &a.switches, DB_AS_ERROR);
        db_overlap_check(store, &a.switches, NULL);
        check_twins(store);
        if (audit->jacks.counts[DB_UNPLACED] > 0) {
            base_warning(store->findings, base_origin_in(store->path, 0),
                         "a repair has left jacks without a port, %zu in all; trace them, and "
                         "import their ports",
                         audit->jacks.counts[DB_UNPLACED]);
        }
        const int64_t strays = db_store_number(
            store,
            db_store_query(
                store,
                "SELECT count(*) FROM element WHERE location NOT IN (SELECT id FROM location)",
                NULL, 0));
        if (strays > 0) {
            base_warning(store->findings, base_origin_in(store->path, 0),
                         "%lld rows of the table element belong to no location; delete them",
                         (long long)strays);
        }
        db_reach_audit(store, audit->kea, (const db_binding *)a.wide.data,
                       a.wide.length / sizeof(db_binding));
    }
    db_census_free(&audit->jacks);
    config_switches_free(&a.switches);
    base_map_free(&a.undescribed);
    base_buffer_free(&a.wide);
    base_arena_free(&a.arena);
}
