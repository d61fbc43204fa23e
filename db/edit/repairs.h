// SPDX-License-Identifier: MPL-2.0
// What the sheets said before a repair. While they still say that, the repair stands.
#pragma once

#include "db/binding.h"
#include "db/edit/import_job.h"
#include "db/location.h"

// Call it before a repair moves the jack. Returns its row of the table `repair`.
int64_t db_repairs_remember(db_resolver *resolver, const db_binding *jack);

// Afterwards: the jack is on this port, or else unplaced with this location.
void db_repairs_settle(db_store *store, int64_t row, const config_selector *port, int64_t location);

// Call it before a repair gives a switch what `successor` states.
void db_repairs_remember_switch(db_store *store, const config_switch *successor);

// Returns a bit for each config_switch_column in which `listed` says what a repair has replaced,
// after a warning. Forgets the repair of the others.
unsigned db_repairs_uphold_switch(db_store *store, db_import *import, const config_switch *listed);

// Gives each of the inventory's bindings that has a jack on its port from before a repair the port
// that it has now, or makes it an unplaced jack, with a warning. Forgets the repairs that the
// inventory overrules, or as a whole has caught up with. The bindings must have their rooms.
void db_repairs_uphold(db_store *store, db_import *import, const config_switches *switches);
