// SPDX-License-Identifier: MPL-2.0
// The jack as a key. One row may say which room a jack is in, and another which port it is patched
// to. A jack's name is its own within its parent, and counts without its letter case.
#pragma once

#include "sheet/inventory.h"

typedef struct sheet_jacks sheet_jacks;

// One jack that a row places.
typedef struct sheet_jack {
    struct sheet_jack *next;
    const char *label;
    const char *comment;
    const sheet_location *location; // Its parent and its own values.
    bool is_patched;
} sheet_jack;

// Keeps a row that has a jack and an address, but neither a name nor a selector.
void sheet_jacks_place(sheet_inventory *inventory, const sheet_row *row, base_findings *findings);

// Whether the binding's row has a jack and a port, but no room so far.
bool sheet_binding_awaits_jack(const sheet_binding *binding);

// Whether the label can be one jack's own, as "A05" can. "AP", "wall" and "1" may stand on many.
bool sheet_label_is_key(const char *label);

// A jack that a sheet of patching lists without a port.
typedef struct {
    const char *parent;
    const char *label;
    base_origin origin;
} sheet_spare_jack;

// Adds what is known of its jack to a nameless binding's own values. Its strings must last as long
// as the inventory. A value that differs is an error.
void sheet_binding_take_room(sheet_inventory *inventory, sheet_binding *binding, civic_address room,
                             const civic_position *position, base_findings *findings);

// Gives each binding the address of its jack, if that is placed.
void sheet_jacks_join(sheet_inventory *inventory, base_findings *findings);

// NULL if there is none.
sheet_jack *sheet_jacks_first(const sheet_inventory *inventory);
sheet_jack *sheet_jacks_find(const sheet_inventory *inventory, const char *parent,
                             const char *label);

enum { SHEET_JACK_KEY_MAX = 3 * SHEET_CELL_MAX };

// Appends what is equal for all spellings of one jack. `parent` may be NULL.
base_bytes sheet_jack_key(base_buffer *out, const char *parent, const char *label);

void sheet_jacks_free(sheet_jacks *jacks);
