// SPDX-License-Identifier: MPL-2.0
// What a witness shows, in the terms of the inventory as it is now.
#pragma once

#include "match/file/source.h"
#include "sheet/inventory.h"
#include "watch/doubt.h"

typedef enum {
    WATCH_JACK_UNKNOWN,  // Nothing tells what its jack is to get.
    WATCH_JACK_RIGHT,    // Its new port has its jack already, or what a person has given it since.
    WATCH_JACK_BOUND,    // Another port has its jack.
    WATCH_JACK_RECALLED, // Only the logbook has it.
} watch_jack_state;

typedef struct {
    const watch_outlet *home;
    config_selector to;
    bool has_target;
    watch_jack_state state;
    db_binding binding; // That has its jack, if it is right or bound.
    sheet_row row;      // If it is recalled.
} watch_testimony;

typedef struct {
    match_file_source *file;
    db_store *logbook;
    // If a described switch is being replaced: its description, and how its successor is to be
    // read.
    const config_switch *replaced;
    const watch_switch *successor;
    const config_format *format;
    base_arena *arena;
} watch_hearing;

watch_testimony watch_testimony_hear(const watch_hearing *h, const watch_witness *witness);

// The bytes of a switch or a port, as the logbook spells it.
base_bytes watch_part_parse(config_part part, const char *text, base_arena *arena);
