// SPDX-License-Identifier: MPL-2.0
// Looks over a whole database for what is broken (errors) and what is probably unintended
// (warnings).
#pragma once

#include "civic/rules/address_check.h"
#include "config/kea/file.h"
#include "db/find/standing.h"

typedef struct {
    civic_checker *checker;
    const config_kea *kea; // To compare the bindings with; or NULL.
    // Is shown each jack once; or NULL.
    void (*visit_jack)(void *context, const db_location *location, const db_binding *jack);
    void *context;

    size_t locations; // The result.
    size_t bindings;
    db_census jacks;
} db_audit;

// Reports to the store's findings.
void db_audit_run(db_store *store, db_audit *audit);
