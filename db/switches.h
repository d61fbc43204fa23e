// SPDX-License-Identifier: MPL-2.0
// Described switches as stored, and the bindings of their ports.
//
// A binding of the scope `switch` whose value is a described switch's name has a label as its port,
// spelled as it was typed. Ranges and lists are stored as their single ports.
#pragma once

#include "config/switches.h"
#include "db/binding.h"

// The column `kind` of the table switch_alias, which is also a sheet's header.
const char *db_alias_kind(config_part part);

// Reads and seals them all. A faulty one has its `problem`. Free the set even if this fails.
bool db_switches_load(db_store *store, config_switches *switches);

// Appends a switch's problem as a whole message.
void db_switch_explain_problem(base_buffer *out, const config_switch *device);

// Reports each problem, and returns how many there are.
size_t db_switches_report(const db_store *store, const config_switches *switches,
                          db_severity severity);

// Sets the binding's `device` and `key` if it is for a described switch, or its `problem`.
void db_binding_describe(db_binding *binding, const config_switches *switches, base_arena *arena);

// The same for a sound binding whose switch is known.
void db_binding_attach(db_binding *binding, const config_switch *device, base_arena *arena);
