// SPDX-License-Identifier: MPL-2.0
// Looks over a whole database for what is broken (errors) and what is probably unintended
// (warnings).
#pragma once

#include "civic/rules/address_check.h"
#include "config/kea/file.h"
#include "db/store.h"

typedef struct {
    civic_checker *checker;
    const config_kea *kea; // To compare the bindings with; or NULL.

    size_t locations; // The result.
    size_t bindings;
} db_audit;

// Reports to the store's findings.
void db_audit_run(db_store *store, db_audit *audit);
