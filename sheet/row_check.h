// SPDX-License-Identifier: MPL-2.0
// Every check of what a row says, beside its address: its purpose, its selector, its neighbours.
#pragma once

#include "sheet/inventory.h"

// Zeroed, it is at the top of a sheet.
typedef struct {
    config_selector jack_above; // The switch and port of the row above, if it had both,
    const char *parent_above;   // and its parent.
    base_map switches;          // What each switch's rows have had so far.
    // Of the jacks that follow each other in one building:
    const char *run_parent;
    const char *run_building;
    config_selector last_jack;
    const char *last_placed;
    const char *room_described; // The LOC of the last jack, if that had a room.
    bool was_filled[2];         // For the floor and the room: whether an earlier one had it,
    uint32_t blank_at[2];       // and the first row since then that had not, or 0.
} sheet_row_checker;

// Checks the next row of a sheet. `has_what` says that its cell `what` is filled.
void sheet_row_check(sheet_row_checker *checker, const sheet_row *row, bool has_what,
                     base_findings *findings);

// The same for a row that places a jack, and so has no selector.
void sheet_row_check_placing(sheet_row_checker *checker, const sheet_row *row,
                             base_findings *findings);

void sheet_row_checker_free(sheet_row_checker *checker);

// Warns of a port such as "Gi1/0/1 (A01)", as NetBox writes one that has a label.
void sheet_port_check_remark(base_bytes port, base_origin origin, base_findings *findings);

// Warns of a port or switch that is unlikely to match what was meant. It is not for labels.
void sheet_selector_check(const config_selector *selector, base_origin origin,
                          base_findings *findings);
