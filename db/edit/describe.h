// SPDX-License-Identifier: MPL-2.0
// Brings an inventory's switches into a scratch copy, and lines its ports up with the stored ones.
#pragma once

#include "db/edit/import.h"
#include "db/switches.h"

// Writes the inventory's switches, and loads all that there are then; the caller frees them. Ports
// that were bound before their switch was described join the inventory if they need rewriting.
void db_describe_switches(db_store *store, db_import *import, config_switches *switches);

// Reads the inventory's ports as labels, and gives the stored bindings of those ports its spelling.
// With `replace`, it may also give a port another type.
void db_describe_ports(db_store *store, sheet_inventory *inventory, const config_switches *switches,
                       bool replace);
