// SPDX-License-Identifier: MPL-2.0
// The logbook's tables, which docs/reference/database.md explains.
#pragma once

#include "db/store.h"

enum { WATCH_APPLICATION_ID = 0x4369764c /* "CivL" */, WATCH_FORMAT = 2 };

// Brings a logbook from its `format`, which is 0 if it is empty, to WATCH_FORMAT.
bool watch_schema_migrate(db_store *logbook);
