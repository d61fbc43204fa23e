// SPDX-License-Identifier: MPL-2.0
// Sheets with the columns of Statistik Austria's register, several of which make one element.
#pragma once

#include "civic/address.h"
#include "sheet/header.h"

// A filled cell of an element or a register field.
typedef struct {
    base_bytes text;
    uint16_t column; // From 1.
    bool guarded;
} sheet_value_cell;

// Set all but `assumed_country` once for a sheet.
typedef struct {
    const sheet_header *header;
    base_arena *arena; // For the values.
    base_findings *findings;
    bool assumed_country; // That has been said.
} sheet_austria_reader;

// Adds the elements that a row's register fields make, and the country if nothing else gives one.
void sheet_austria_read(sheet_austria_reader *reader, const sheet_value_cell cells[], size_t count,
                        const char *lang, bool has_parent, civic_draft *draft, base_origin origin);
