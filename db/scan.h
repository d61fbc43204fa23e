// SPDX-License-Identifier: MPL-2.0
// Reads a whole database in one pass over each table.
#pragma once

#include "db/location.h"
#include "db/switches.h"

// Receives a location with its bindings, both good for this call only; ancestors last for the whole
// scan. Bindings to a location that is not there come with one whose `problem` says so. Returns
// false to stop.
typedef bool db_visitor(void *context, const db_location *location, const db_binding bindings[],
                        size_t count);

// Loads the switches, which the caller frees, and visits every location. False if it was stopped or
// the store failed.
bool db_scan(db_store *store, config_switches *switches, db_visitor *visit, void *context);

// Reports each problem of a location and its bindings, and returns how many there are.
size_t db_report_invalid(const db_store *store, const db_location *location,
                         const db_binding bindings[], size_t count, db_severity severity);
