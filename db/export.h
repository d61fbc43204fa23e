// SPDX-License-Identifier: MPL-2.0
// Reads a whole database back into a plan.
#pragma once

#include "config/plan.h"
#include "db/store.h"

// Fails on any invalid location or binding, because a plan without it would lose it silently.
bool db_export(db_store *store, config_plan *plan);
