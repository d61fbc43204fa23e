// SPDX-License-Identifier: MPL-2.0
// The logbook's tables, which docs/database.md explains.
#pragma once

#include "watch/logbook.h"

// Brings a logbook from its `format`, which is 0 if it is empty, to WATCH_FORMAT.
bool watch_schema_migrate(db_store *logbook);
