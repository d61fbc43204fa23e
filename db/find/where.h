// SPDX-License-Identifier: MPL-2.0
// Chooses bindings by the values that a sheet would have for them, inherited ones included.
#pragma once

#include "db/location.h"
#include "db/switches.h"
#include "sheet/assignment.h"

// Without conditions, it chooses everything.
typedef struct {
    const sheet_assignment *conditions;
    size_t count;
} db_where;

// Reports a condition on a column that no binding has, or with a value that it cannot have.
bool db_where_check(db_where where, base_findings *findings);

// Whether all conditions hold. `binding` is NULL for a location without one.
//
// An empty value means that there is none. Text counts without its letter case, but names and
// selectors do not. A `parent` is any ancestor, and a `port` may be a range.
bool db_where_holds(db_where where, const db_location *location, const db_binding *binding);

// Whether the binding is for this port, or on a described switch for one in this range or list.
bool db_binding_has_port(const db_binding *binding, base_bytes ports);

// Whether the binding is for this switch. A described one is known by its name or by an id.
bool db_binding_has_switch(const db_binding *binding, base_bytes name_or_id);
