// SPDX-License-Identifier: MPL-2.0
// The part of an audit that asks which clients a binding can reach, and which subnets none does.
#pragma once

#include "config/kea/file.h"
#include "db/scan.h"

// Whether a binding with this selector can be shadowed, shadow others, or name one of Kea's
// subnets.
bool db_reach_matters(const config_selector *selector);

// `bindings` are all the sound ones that matter. `kea` may be NULL.
void db_reach_audit(db_store *store, const config_kea *kea, const db_binding bindings[],
                    size_t count);
