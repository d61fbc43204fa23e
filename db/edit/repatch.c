// SPDX-License-Identifier: MPL-2.0
#include "db/edit/repatch.h"

#include "base/tool/forwarder.h"
#include "base/tool/list.h"
#include "db/audit/jacks.h"
#include "db/edit/single.h"
#include "sheet/jacks.h"

typedef struct {
    const db_import *import;
    const config_switches *switches;
    db_jacks jacks;
} follower;

// On any other switch, a jack may be bound once for each family or VLAN.
static bool is_labelled(const follower *f, const config_selector *selector) {
    return selector->port.length > 0 && config_switches_of(f->switches, selector);
}

// Returns whether a sheet of patching has said where the jack is, and it is nowhere else now.
static bool leave_old_ports(follower *f, const db_jack *jack) {
    const sheet_inventory *inventory = f->import->inventory;
    const db_jack_port *patched = jack->first;
    const sheet_binding *row = NULL;
    for (; patched; patched = patched->next) {
        row = sheet_inventory_binding(inventory, &patched->binding.selector);
        if (row && row->has_placed_jack && is_labelled(f, &row->selector)) {
            break;
        }
    }
    bool has_left_all = patched != NULL;
    for (const db_jack_port *old = patched ? jack->first : NULL; old; old = old->next) {
        const config_selector *selector = &old->binding.selector;
        if (sheet_inventory_binding(inventory, selector)) {
            continue;
        }
        if (!is_labelled(f, selector) ||
            !db_jacks_share_building(&f->jacks, &patched->binding, &old->binding)) {
            has_left_all = false;
            continue;
        }
        BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX);
        config_selector_format(&text, selector);
        base_notice(f->jacks.store->findings, row->origin, "jack %s leaves %s, which is unbound",
                    row->jack, base_buffer_string(&text));
        db_unbind(f->jacks.store, f->import->changes, selector);
    }
    return has_left_all;
}

static void report_displaced(const follower *f, const base_buffer *displaced) {
    BASE_LIST_EACH (const db_displaced_jack, jack, displaced) {
        if (!db_jacks_find(&f->jacks, jack->by->nameless->parent, jack->label)) {
            base_notice(f->jacks.store->findings, jack->by->origin,
                        "jack %s is on no port now, so its room is not kept; import the rooms "
                        "again when it is patched",
                        jack->label);
        }
    }
}

static void report_unpatched(const follower *f) {
    BASE_LIST_EACH (const sheet_spare_jack, spare, &f->import->inventory->spare_jacks) {
        const db_jack *jack = db_jacks_find(&f->jacks, spare->parent, spare->label);
        if (jack &&
            !sheet_inventory_binding(f->import->inventory, &jack->first->binding.selector)) {
            BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX);
            config_selector_format(&text, &jack->first->binding.selector);
            base_notice(
                f->jacks.store->findings, spare->origin,
                "jack %s has no port here, but stays on %s; if its cable is gone, unbind that",
                spare->label, base_buffer_string(&text));
        }
    }
}

void db_repatch(db_store *store, const db_import *import, const config_switches *switches,
                const base_buffer *displaced) {
    follower f = {.import = import, .switches = switches};
    // The first of two labels that are swapped with `set` is on two ports for a moment.
    base_forwarder forwarder = {.to = store->findings, .warnings = BASE_AS_NOTICE};
    base_findings *findings = import->is_edit ? base_forwarder_start(&forwarder) : store->findings;
    db_jacks_load(&f.jacks, store);
    for (const db_jack *jack = f.jacks.all; jack && !store->failed; jack = jack->next) {
        if (jack->count > 1 && !leave_old_ports(&f, jack)) {
            db_jack_check_import(&f.jacks, import->inventory, jack, findings);
        }
    }
    if (!store->failed) {
        report_displaced(&f, displaced);
        report_unpatched(&f);
    }
    db_jacks_free(&f.jacks);
}
