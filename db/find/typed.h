// SPDX-License-Identifier: MPL-2.0
// From a selector as an operator types it to the bindings that it stands for.
#pragma once

#include "config/switches.h"
#include "db/store.h"

// The selector is good for this call only. Returns false to stop.
typedef bool db_typed_visitor(void *context, const config_selector *selector);

// Visits the selector itself; or for a described switch, each port of its range or list, in the
// stored spelling if it is bound. False if it was stopped, or after reporting a faulty port.
bool db_typed_visit(db_store *store, const config_selector *typed, db_typed_visitor *visit,
                    void *context);

// Reports that there is no such binding. Returns false.
bool db_typed_report_unbound(db_store *store, const config_selector *selector);

// Reports that a selector is bound to the location `id` already. Returns false.
bool db_typed_report_bound(db_store *store, const config_selector *selector, int64_t id,
                           base_origin origin);

// Appends a hint if the name is a described switch's in another letter case.
void db_typed_hint_switch(base_buffer *out, const config_switches *switches, base_bytes name);
