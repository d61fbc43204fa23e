// SPDX-License-Identifier: MPL-2.0
// An inventory: locations and bindings in memory, on their way from files to the database or back.
#pragma once

#include "base/map.h"
#include "civic/position.h"
#include "config/switches.h"
#include "sheet/proposal.h"

enum { SHEET_BINDINGS_MAX = 2000000 }; // After ranges and lists are expanded.

typedef struct sheet_binding sheet_binding;
typedef struct sheet_jack sheet_jack;

// What a row that has a jack, and no port, says of its port.
typedef enum { SHEET_PORT_UNSAID, SHEET_SPARE, SHEET_UNPLACED } sheet_patching;

typedef struct sheet_location {
    struct sheet_location *next;
    const char *name;               // NULL for a nameless one,
    const sheet_binding *binding;   // which this stands for,
    const sheet_jack *jack;         // or else this.
    const char *parent;             // NULL for none.
    civic_address address;          // Its own values only.
    const civic_position *position; // Likewise; never NULL.
    base_origin origin;
    uint16_t room;         // For fields in `address`, if that has grown; else 0.
    bool faulty;           // An error in it has been reported.
    bool has_usual_parent; // It comes from a mapping's `set`.

    // For the importer.
    bool may_be_reused; // Its name stood for another address until now.
    int64_t id;
} sheet_location;

struct sheet_binding {
    sheet_binding *next;
    config_selector selector;
    const char *name;         // Of a location in the inventory or in the database; or NULL,
    sheet_location *nameless; // and then this is the location.
    const char *jack;         // NULL leaves what the database has, and "" clears it;
    const char *comment;      // likewise. It is the column `note`.
    base_origin origin;
    uint8_t what;
    bool may_move;           // It may take the selector from another location in the database.
    bool lacks_room_column;  // So its jack keeps its room.
    bool is_joined;          // For the importer: its room is from another row of its jack.
    bool is_withdrawn;       // Other bindings have taken its place.
    const char *standing;    // To be written; or NULL.
    const char *stored_port; // For the importer: the label's spelling until now, if it differs.
};

// A jack that rows speak of without giving it a port.
struct sheet_jack {
    sheet_jack *next;
    const char *label;
    const char *comment;     // As for a binding.
    sheet_location location; // The importer adds it to the inventory's if the jack is on no port.
    sheet_patching patching;
    uint8_t what;
    bool has_room;                // Its rows say which room it is in, even if that is none.
    bool is_settled;              // For the importer,
    const sheet_binding *patched; // which also keeps the first binding that takes its room.
};

// Zeroed, it is empty. Its lists are in the order of the input.
typedef struct sheet_inventory {
    sheet_location *locations;
    sheet_location *last_location;
    sheet_binding *bindings;
    sheet_binding *last_binding;
    sheet_jack *jacks;
    sheet_jack *last_jack;
    size_t location_count;
    config_switches switches; // Those that it describes.
    base_map by_name;
    base_map by_selector;
    base_map by_label;          // See sheet/labelling.h.
    base_map by_folded_name;    // See sheet/switch_name.h.
    base_map by_jack;           // See sheet/jacks.h,
    base_buffer deferred_jacks; // likewise.
    bool is_too_large;          // That has been reported.
    bool has_tabs;              // A workbook is among the input.
    size_t skipped_rows;
    sheet_proposal proposal;
    base_arena arena;
} sheet_inventory;

// One row of a sheet, or one XML file. Its strings and bytes must last as long as the inventory.
typedef struct {
    const char *name;
    const char *parent;
    civic_address address;
    civic_position position;
    const config_selector *selector; // NULL for none.
    const char *jack;
    const char *comment;
    uint8_t what;
    bool may_move;
    bool faulty;
    bool has_usual_parent;
    bool lacks_room_column;
    sheet_patching patching;
    base_origin origin;
} sheet_row;

// Whether the row says anything of a location itself.
bool sheet_row_has_content(const sheet_row *row);

// Adds a row, which has a name or a selector. Rows of one location merge if they are different
// renditions or say the same; any other repeat is an error that names both rows.
bool sheet_inventory_add(sheet_inventory *inventory, const sheet_row *row, base_findings *findings);

sheet_location *sheet_inventory_location(const sheet_inventory *inventory, const char *name);
sheet_binding *sheet_inventory_binding(const sheet_inventory *inventory,
                                       const config_selector *selector);

// The location that a row defines, which is not among the inventory's until it is linked.
sheet_location sheet_location_of(sheet_inventory *inventory, const sheet_row *row);
void sheet_inventory_link(sheet_inventory *inventory, sheet_location *location);

// Merges a further row into a location. False, without a report, if they contradict each other.
bool sheet_location_merge(sheet_inventory *inventory, sheet_location *location,
                          const sheet_row *row);

// Each row of a location may have its position, or leave it to another. False if the two differ.
bool sheet_location_merge_position(sheet_inventory *inventory, sheet_location *location,
                                   const civic_position *position);

// Takes the withdrawn bindings, and their nameless locations, off the lists.
void sheet_inventory_drop_withdrawn(sheet_inventory *inventory);

// The row that would add this binding or jack again.
sheet_row sheet_binding_row(const sheet_binding *binding);
sheet_row sheet_jack_row(const sheet_jack *jack);

// Returns a location's name as it is stored; NULL after reporting one that cannot be.
const char *sheet_name_parse(base_bytes text, base_arena *arena, base_origin origin,
                             base_findings *findings);

// Reports that there are too many bindings. Returns false.
bool sheet_report_too_many(base_origin origin, base_findings *findings);

void sheet_inventory_free(sheet_inventory *inventory);
