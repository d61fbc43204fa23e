// SPDX-License-Identifier: MPL-2.0
#include "db/edit/affected.h"

#include "base/tool/forwarder.h"
#include "civic/rules/inheritance_check.h"
#include "civic/rules/position_check.h"
#include "db/find/location.h"
#include "db/location.h"

enum { PROGRESS_STEP = 1 << 14 };

typedef struct {
    db_store *store;
    const db_import *import;
    db_touched *touched;
    db_resolver resolver;
} checking;

bool db_touched_is_listed(const db_touched *touched, int64_t id) {
    return id > touched->last_old_id ||
           base_map_get(&touched->listed, base_bytes_at(&id, sizeof id));
}

// An ancestor in the inventory reports its own problem, so its descendants keep quiet.
static void report_problem(checking *c, const sheet_location *location) {
    const db_location *stored = db_location_get(&c->resolver, location->id);
    if (stored->problem && !c->store->failed &&
        (stored->culprit == stored || !db_touched_is_listed(c->touched, stored->culprit->id))) {
        BASE_BUFFER(text, 4 * BASE_MESSAGE_MAX);
        db_location_explain_problem(&text, stored);
        base_error(c->store->findings, location->origin, "%s",
                   location->parent ? base_buffer_string(&text) : stored->problem);
    }
}

static void check_listed(checking *c, const sheet_location *location) {
    base_findings *findings = c->store->findings;
    civic_address address = location->address;
    civic_draft whole;
    if (location->parent) {
        const sheet_location *listed =
            sheet_inventory_location(c->import->inventory, location->parent);
        const db_location *parent = db_location_get(
            &c->resolver, listed ? listed->id : db_location_id(c->store, location->parent));
        if (parent->problem || parent->depth == DB_DEPTH_MAX) {
            report_problem(c, location);
            return;
        }
        if (!civic_draft_inherit(&whole, parent->address, address, location->origin, findings)) {
            return;
        }
        civic_check_inheritance(parent->address, address, location->origin, findings);
        civic_check_inherited_position(parent->address, &parent->position, address,
                                       location->position, location->origin, findings);
        address = civic_draft_address(&whole);
    } else if (!civic_address_value(address, CIVIC_COUNTRY)) {
        report_problem(c, location);
        return;
    }
    civic_check_position(location->position, civic_address_value(address, CIVIC_COUNTRY),
                         location->origin, findings);
    if (civic_check_zip(address, location->origin, findings)) {
        civic_check(c->import->checker, address,
                    !location->name || !db_location_is_only_parent(c->store, location->id),
                    location->origin, findings);
    }
}

static void blame_change(base_buffer *out, const void *child, bool is_error) {
    (void)is_error;
    base_buffer_text(out, "this change would make ");
    db_location_label(out, child);
    base_buffer_text(out, " invalid: ");
}

static void blame_misfit(base_buffer *out, const void *child, bool is_error) {
    (void)is_error;
    base_buffer_text(out, "after this change, in ");
    db_location_label(out, child);
    base_buffer_text(out, ": ");
}

// `cause` is where the change stands that reaches it.
static void check_descendant(checking *c, int64_t id, base_origin cause) {
    base_arena arena = {0};
    db_location child;
    civic_draft whole;
    db_location_read(c->store, id, &child, &arena);
    const bool was_invalid = child.problem != NULL;
    db_location_complete(&c->resolver, &child, &whole, &arena);
    // What was only doubtful about a child is not this import's doing, unless it is about how the
    // child fits the parent that has just changed.
    base_forwarder errors = {.to = c->store->findings,
                             .warnings = BASE_DROPPED,
                             .origin = cause,
                             .introduce = blame_change,
                             .subject = &child};
    base_forwarder doubts = {.to = c->store->findings,
                             .errors = BASE_AS_WARNING,
                             .origin = cause,
                             .introduce = blame_misfit,
                             .subject = &child};
    base_findings *findings = base_forwarder_start(&errors);
    base_findings *misfits = base_forwarder_start(&doubts);
    if (!child.problem) {
        civic_check(c->import->checker, child.address, !db_location_is_only_parent(c->store, id),
                    BASE_NOWHERE, findings);
        civic_check_inheritance(child.parent->address, child.own, BASE_NOWHERE, misfits);
        civic_check_inherited_position(child.parent->address, &child.parent->position, child.own,
                                       &child.own_position, BASE_NOWHERE, misfits);
    } else if (!was_invalid && child.culprit == &child) {
        base_error(findings, BASE_NOWHERE, "%s", child.problem);
    }
    base_arena_free(&arena);
}

// The origin of the nearest location in the inventory, from this one up.
static base_origin cause_at(checking *c, int64_t id) {
    for (const db_location *l = db_location_get(&c->resolver, id); l; l = l->parent) {
        const sheet_location *listed =
            l->name ? sheet_inventory_location(c->import->inventory, l->name) : NULL;
        if (listed) {
            return listed->origin;
        }
    }
    return base_origin_in(c->store->path, 0);
}

static void check_descendants(checking *c) {
    base_buffer *queue = &c->touched->changed;
    base_map seen = {0};
    for (size_t at = 0; at < queue->length; at += sizeof(int64_t)) {
        int64_t id;
        bool is_new = false;
        memcpy(&id, queue->data + at, sizeof id);
        if (!db_location_has_children(c->store, id)) {
            continue;
        }
        queue->failed |= !base_map_put(&seen, base_bytes_at(&id, sizeof id), 1, &is_new);
        const base_origin cause = cause_at(c, id);
        sqlite3_stmt *row =
            DB_QUERY(c->store, "SELECT id FROM location WHERE parent = ?", DB_NUMBER(id));
        while (is_new && db_store_step(c->store, row)) {
            const int64_t child = sqlite3_column_int64(row, 0);
            if (!db_touched_is_listed(c->touched, child)) {
                check_descendant(c, child, cause);
            }
            base_buffer_put(queue, base_bytes_at(&child, sizeof child));
        }
    }
    if (queue->failed) {
        db_store_out_of_memory(c->store);
    }
    base_map_free(&seen);
}

void db_affected_check(db_store *store, const db_import *import, db_touched *touched) {
    checking c = {
        .store = store, .import = import, .touched = touched, .resolver = {.store = store}};
    size_t done = 0;
    for (const sheet_location *location = import->inventory->locations; location && !store->failed;
         location = location->next) {
        if (!location->faulty) {
            check_listed(&c, location);
        }
        if (import->progress && ++done % PROGRESS_STEP == 0) {
            import->progress("addresses checked", done);
        }
    }
    check_descendants(&c);
    db_resolver_free(&c.resolver);
}
