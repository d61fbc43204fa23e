// SPDX-License-Identifier: MPL-2.0
// Gives one row of an inventory new values, and keeps its languages whole.
#pragma once

#include "civic/rules/address_check.h"
#include "civic/rules/position_check.h"
#include "sheet/assignment.h"
#include "sheet/inventory.h"

// Set all but the last two.
typedef struct {
    sheet_row row;
    civic_draft own;     // The fields of the row's address.
    civic_address whole; // Before the edit, with what it inherits.
    civic_checker *checker;
    base_arena *arena;
    base_findings *findings;
    bool has_new_position;
    civic_position_texts position;
} db_edit;

void db_edit_assign(db_edit *edit, const sheet_assignment assignments[], size_t count);
