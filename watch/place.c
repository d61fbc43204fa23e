// SPDX-License-Identifier: MPL-2.0
#include "watch/place.h"

#include "base/file/json.h"
#include "civic/hex/decode.h"
#include "civic/rules/fields.h"
#include "civic/rules/lines.h"
#include "civic/rules/position_check.h"
#include "db/edit/rewire.h"
#include "match/ranks.h"

#include <stdlib.h>
#include <xxhash.h>

static uint64_t mix(uint64_t key, const char *text) {
    return XXH3_64bits_withSeed(text ? text : "", text ? strlen(text) : 0, key);
}

// Positive, so that 0 can stand for none.
static int64_t as_key(uint64_t hash) {
    return (int64_t)(hash >> 1 | 1);
}

static int64_t named_key(const char *jack, const char *location) {
    return jack[0] && location[0] ? as_key(mix(mix(0, location), jack)) : 0;
}

watch_keys watch_keys_of(civic_address address, const char *jack, const char *location) {
    return (watch_keys){
        .jack = jack[0] ? as_key(mix(civic_address_key(address, CIVIC_LEVEL_BUILDING), jack)) : 0,
        .room = as_key(civic_address_key(address, CIVIC_LEVEL_ROOM)),
        .named = named_key(jack, location),
    };
}

int64_t watch_former_key(const char *room, const char *label) {
    return as_key(mix(mix(1, room), label));
}

int64_t watch_port_key(const char *room, const char *switch_name, const char *port) {
    BASE_BUFFER(label, DB_FORMER_LABEL_MAX);
    return watch_former_key(room, db_former_label(&label, switch_name, port));
}

bool watch_keys_are_one_jack(watch_keys a, watch_keys b) {
    if (a.jack != 0 && b.jack != 0) {
        return a.jack == b.jack || (a.named != 0 && a.named == b.named);
    }
    return a.room != 0 && a.room == b.room;
}

bool watch_keys_agree(watch_keys a, watch_keys b) {
    return watch_keys_are_one_jack(a, b) || (a.room != 0 && a.room == b.room);
}

uint8_t watch_payload_decode(const char *payload, civic_draft *draft, base_arena *arena) {
    BASE_BUFFER(bytes, CIVIC_PAYLOAD_MAX);
    uint8_t what = CIVIC_WHAT_CLIENT;
    draft->count = 0;
    if (payload[0] && base_buffer_unhex(&bytes, base_bytes_of(payload))) {
        civic_payload_decode(base_buffer_bytes(&bytes), &what, draft, arena, BASE_NOWHERE,
                             &(base_findings){0});
    }
    return what;
}

static void put_value(base_buffer *out, const char *separator, const char *word,
                      const char *value) {
    if (value) {
        base_buffer_printf(out, "%s%s%s", out->length > 0 ? separator : "", word, value);
    }
}

const char *watch_room_spell(base_buffer *out, civic_address address) {
    put_value(out, ", ", "unit ", civic_address_value(address, CIVIC_UNIT));
    put_value(out, ", ", "room ", civic_address_value(address, CIVIC_ROOM));
    if (out->length == 0) {
        put_value(out, ", ", "", civic_address_value(address, CIVIC_LOC));
        put_value(out, ", ", "floor ", civic_address_value(address, CIVIC_FLR));
    }
    return base_buffer_string(out);
}

static const char *building_of(civic_address address, base_arena *arena) {
    BASE_BUFFER(text, CIVIC_LINE_MAX);
    return base_arena_text(arena, civic_building_spell(&text, address));
}

int64_t watch_place_id(const char *digest) {
    return (int64_t)(strtoull(digest, NULL, 16) & INT64_MAX);
}

static unsigned flags_of(const json_t *client) {
    static const struct {
        const char *field;
        watch_place_flag flag;
    } fields[] = {{"described", WATCH_DESCRIBED},
                  {"misfit", WATCH_MISFIT},
                  {"wireless", WATCH_WIRELESS},
                  {"nameless", WATCH_NAMELESS}};
    unsigned flags = 0;
    for (size_t i = 0; i < BASE_COUNT(fields); i++) {
        if (json_is_true(json_object_get(client, fields[i].field))) {
            flags |= fields[i].flag;
        }
    }
    return flags;
}

watch_place watch_place_of(const json_t *client, base_arena *arena) {
    watch_place place = {.id = watch_place_id(base_json_text(client, "digest", "")),
                         .switch_name = base_json_text(client, "switch", ""),
                         .port = base_json_text(client, "port", ""),
                         .jack = base_json_text(client, "jack", ""),
                         .subnet_street = "",
                         .flags = flags_of(client),
                         .location = base_json_text(client, "location", ""),
                         .payload = base_json_text(client, "payload", "")};
    civic_draft own;
    civic_draft of_subnet;
    if (watch_payload_decode(place.payload, &own, arena) != CIVIC_WHAT_CLIENT) {
        place.flags |= WATCH_NEARBY;
    }
    watch_payload_decode(base_json_text(client, "subnet-payload", ""), &of_subnet, arena);
    const civic_address address = civic_draft_address(&own);
    BASE_BUFFER(room, WATCH_WORDS_MAX);
    place.room = base_arena_text(arena, watch_room_spell(&room, address));
    place.street = building_of(address, arena);
    if (civic_address_contradicts(civic_draft_address(&of_subnet), address, CIVIC_LEVEL_STREET)) {
        place.subnet_street = building_of(civic_draft_address(&of_subnet), arena);
    }
    if (json_integer_value(json_object_get(client, "rank")) == MATCH_RANK_PORT) {
        place.keys = watch_keys_of(address, place.jack, place.location);
    }
    return place;
}

// The fields that have no column, as JSON for the caller to free.
static char *rest_of_answer(const json_t *client) {
    static const char *const fields[] = {"rank",      "selector", "latitude",
                                         "longitude", "radius",   "elin"};
    json_t *rest = json_object();
    for (size_t i = 0; i < BASE_COUNT(fields); i++) {
        json_t *value = json_object_get(client, fields[i]);
        if (value) {
            json_object_set(rest, fields[i], value);
        }
    }
    char *text = json_dumps(rest, JSON_COMPACT);
    json_decref(rest);
    return text;
}

civic_position watch_answer_position(const char *answer) {
    json_t *fields = json_loads(answer, 0, NULL);
    civic_position_texts texts = {0};
    for (civic_position_part part = 0; part < CIVIC_POSITION_PARTS; part++) {
        texts.texts[part] = base_json_text(fields, civic_position_names[part], NULL);
    }
    civic_position position = {0};
    civic_position_parse(&position, &texts, BASE_NOWHERE, &(base_findings){0});
    json_decref(fields);
    return position;
}

int64_t watch_place_store(db_store *logbook, const json_t *client) {
    const int64_t id = watch_place_id(base_json_text(client, "digest", ""));
    if (db_store_number(
            logbook, DB_QUERY(logbook, "SELECT 1 FROM place WHERE id = ?", DB_NUMBER(id))) != 0) {
        return id;
    }
    base_arena arena = {0};
    const watch_place p = watch_place_of(client, &arena);
    char *answer = rest_of_answer(client);
    if (!answer || arena.failed) {
        db_store_out_of_memory(logbook);
    }
    DB_RUN(logbook, "INSERT INTO place VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
           DB_NUMBER(id), DB_TEXT(p.switch_name), DB_TEXT(p.port), DB_TEXT(p.jack), DB_TEXT(p.room),
           DB_TEXT(p.street), DB_TEXT(p.subnet_street), DB_NUMBER(p.keys.jack),
           DB_NUMBER(p.keys.room), DB_NUMBER(p.flags), DB_TEXT(p.location), DB_TEXT(p.payload),
           DB_TEXT(answer));
    free(answer);
    base_arena_free(&arena);
    return id;
}

watch_place watch_place_read(sqlite3_stmt *row) {
    return (watch_place){
        .id = sqlite3_column_int64(row, 0),
        .switch_name = db_column_text(row, 1),
        .port = db_column_text(row, 2),
        .jack = db_column_text(row, 3),
        .room = db_column_text(row, 4),
        .street = db_column_text(row, 5),
        .subnet_street = db_column_text(row, 6),
        .keys = {sqlite3_column_int64(row, 7), sqlite3_column_int64(row, 8),
                 named_key(db_column_text(row, 3), db_column_text(row, 10))},
        .flags = (unsigned)sqlite3_column_int(row, 9),
        .location = db_column_text(row, 10),
        .payload = db_column_text(row, 11),
    };
}

watch_place watch_place_outline(const watch_place *place, base_arena *arena) {
    watch_place copy = *place;
    const char **texts[] = {&copy.switch_name, &copy.port,   &copy.jack,
                            &copy.room,        &copy.street, &copy.subnet_street};
    for (size_t i = 0; i < BASE_COUNT(texts); i++) {
        *texts[i] = base_arena_text(arena, *texts[i]);
    }
    copy.location = "";
    copy.payload = "";
    return copy;
}

void watch_place_spell(base_buffer *out, const char *jack, const char *room) {
    if (jack[0] && room[0]) {
        base_buffer_printf(out, "jack %s (%s)", jack, room);
    } else if (jack[0]) {
        base_buffer_printf(out, "jack %s", jack);
    } else {
        base_buffer_text(out, room[0] ? room : "no room");
    }
}
