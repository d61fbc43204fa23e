// SPDX-License-Identifier: MPL-2.0
#include "match/places.h"

typedef struct {
    const char *name;
    const civic_position *position;
    uint16_t length;
    uint8_t payload[];
} model;

struct match_place {
    const model *model;
    uint16_t head; // How many bytes it shares at the start of the model's payload,
    uint16_t tail; // and at its end.
    uint16_t middle : 15;
    uint16_t has_name : 1;
    uint8_t bytes[]; // The middle, and then any name.
};

void match_position_key(base_buffer *key, const civic_position *position) {
    const double numbers[] = {position->has_point, position->latitude, position->longitude,
                              position->radius};
    base_buffer_put(key, base_bytes_at(numbers, sizeof numbers));
    base_buffer_text(key, position->elin);
}

static void compare(match_place *place, const model *m, base_bytes payload) {
    enum { STRIDE = 8 };
    const size_t most = m->length < payload.length ? m->length : payload.length;
    size_t head = 0;
    size_t tail = 0;
    while (head + STRIDE <= most && memcmp(m->payload + head, payload.data + head, STRIDE) == 0) {
        head += STRIDE;
    }
    while (head < most && m->payload[head] == payload.data[head]) {
        head++;
    }
    while (head + tail < most &&
           m->payload[m->length - 1U - tail] == payload.data[payload.length - 1 - tail]) {
        tail++;
    }
    place->model = m;
    place->head = (uint16_t)head;
    place->tail = (uint16_t)tail;
    place->middle = (payload.length - head - tail) & INT16_MAX;
}

static const civic_position *keep_position(base_arena *arena, const civic_position *position) {
    return civic_position_is_empty(position) ? NULL
                                             : base_arena_copy(arena, position, sizeof *position);
}

// It takes name and position from `earlier`, unless that is NULL.
static const model *add_model(base_arena *arena, const db_location *location, const char *name,
                              const model *earlier) {
    model *m = base_arena_alloc(arena, offsetof(model, payload) + location->payload.length);
    if (m) {
        m->name = earlier ? earlier->name : base_arena_text(arena, name);
        m->position = earlier ? earlier->position : keep_position(arena, &location->position);
        m->length = (uint16_t)location->payload.length;
        memcpy(m->payload, location->payload.data, m->length);
    }
    return m;
}

static const model **latest_model(match_places *places, const db_location *location) {
    BASE_BUFFER(key, 2 * sizeof location->position);
    base_buffer_put(&key, base_bytes_at(&location->parent_id, sizeof location->parent_id));
    if (!civic_position_is_empty(&location->position)) {
        match_position_key(&key, &location->position);
    }
    return base_map_put(&places->models, base_buffer_bytes(&key), sizeof(const model *), NULL);
}

const match_place *match_places_add(match_places *places, const db_location *location) {
    const model **latest = latest_model(places, location);
    match_place shape = {.has_name = location->name != NULL};
    if (latest && *latest) {
        compare(&shape, *latest, location->payload);
    }
    if (latest && (!*latest || shape.middle > location->payload.length / 2)) {
        *latest = add_model(&places->arena, location,
                            location->parent ? location->parent->name : NULL, *latest);
        shape = (match_place){*latest, .head = (uint16_t)location->payload.length,
                              .has_name = shape.has_name};
    }
    const size_t name_size = location->name ? strlen(location->name) + 1 : 0;
    match_place *place =
        base_arena_alloc(&places->arena, offsetof(match_place, bytes) + shape.middle + name_size);
    if (!place || !shape.model || places->arena.failed) {
        return NULL;
    }
    memcpy(place, &shape, offsetof(match_place, bytes));
    memcpy(place->bytes, location->payload.data + shape.head, shape.middle);
    memcpy(place->bytes + shape.middle, location->name ? location->name : "", name_size);
    return place;
}

void match_place_unpack(const match_place *place, match_entry *entry) {
    const model *m = place->model;
    entry->pieces[0] = base_bytes_at(m->payload, place->head);
    entry->pieces[1] = base_bytes_at(place->bytes, place->middle);
    entry->pieces[2] = base_bytes_at(m->payload + m->length - place->tail, place->tail);
    entry->length = (uint16_t)(place->head + place->middle + place->tail);
    entry->name = place->has_name ? (const char *)place->bytes + place->middle : m->name;
    entry->nameless = !place->has_name;
    entry->position = m->position;
}
