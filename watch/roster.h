// SPDX-License-Identifier: MPL-2.0
// The database's jacks, to be found by what the logbook knows of them.
#pragma once

#include "db/find/where.h"
#include "match/file/source.h"
#include "watch/place.h"

typedef struct watch_jack {
    struct watch_jack *next;
    db_binding binding;
    const char *switch_name; // As the logbook spells them; "" if it is on no port, or no switch's.
    const char *port;
    const char *parent; // "" for none,
    const char *room;   // likewise.
} watch_jack;

typedef struct {
    match_file_source file;
    watch_jack *jacks; // In the database's order.
    watch_jack **end;
    base_map by_key;
    base_map by_port;
    base_arena arena;
} watch_roster;

// Free it even if the store fails.
void watch_roster_load(watch_roster *roster, db_store *store);

// Each gives NULL if there is no such jack, or more than one.
const watch_jack *watch_roster_on(const watch_roster *roster, const config_selector *port);
const watch_jack *watch_roster_find(const watch_roster *roster, const watch_place *place);
const watch_jack *watch_roster_where(watch_roster *roster, db_where where, civic_address building);

// The narrowest selector for the port that sent this. If its switch is about to
// be described anew, `device` and `format` say how; else they are NULL. False if there is none.
bool watch_roster_port(watch_roster *roster, const match_attachment *sent,
                       const config_switch *device, const config_format *format,
                       config_selector *port);

// The sound description of a switch; or NULL.
const config_switch *watch_roster_switch(const watch_roster *roster, const char *name);

void watch_roster_free(watch_roster *roster);
