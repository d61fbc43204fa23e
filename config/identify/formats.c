// SPDX-License-Identifier: MPL-2.0
#include "config/identify/formats.h"

#include "base/text.h"

const config_candidate *config_candidates(base_arena *arena) {
    size_t count = 1;
    while (config_builtin_formats[count].name) {
        count++;
    }
    config_candidate *list = base_arena_alloc(arena, (count + 1) * sizeof *list);
    for (size_t i = 0; list && i < count; i++) {
        const char *name = config_builtin_formats[(i + 1) % count].name;
        list[i] = (config_candidate){
            name, config_format_compile(name, arena, BASE_NOWHERE, &(base_findings){0})};
    }
    if (!list || arena->failed) {
        return NULL;
    }
    list[count] = (config_candidate){0};
    return list;
}

bool config_format_gives(const config_format *format, base_bytes circuit_id, base_bytes remote_id,
                         base_bytes label) {
    config_label read;
    uint8_t keys[2][CONFIG_LABEL_KEY_MAX];
    return config_format_read(format, circuit_id, remote_id, &read) &&
           base_bytes_equal(config_label_key(config_label_bytes(&read), keys[0]),
                            config_format_key(format, label, keys[1]));
}

// Junos ends a type with a dash, and only there is "ge" not "Gi".
static bool has_same_type(base_bytes a, base_bytes b) {
    const base_bytes labels[] = {a, b};
    uint8_t storage[2][CONFIG_IDENTIFIER_MAX + 8];
    base_bytes samples[2];
    bool has_dash[2];
    for (size_t i = 0; i < 2; i++) {
        const size_t length = config_label_type_length(labels[i]);
        base_buffer sample = base_buffer_over(storage[i], sizeof storage[i]);
        base_buffer_put(&sample, base_bytes_at(labels[i].data, length));
        base_buffer_text(&sample, "1/1");
        samples[i] = base_buffer_bytes(&sample);
        has_dash[i] = length > 0 && labels[i].data[length - 1] == '-';
    }
    return has_dash[0] == has_dash[1] && config_label_same(samples[0], samples[1]);
}

bool config_switch_has_type_of(const config_switch *device, base_bytes label) {
    const config_builtin_format *known = config_builtin_format_named(config_switch_format(device));
    if (!known || !known->types || config_label_type_length(label) == 0) {
        return true;
    }
    for (base_bytes rest = base_bytes_of(known->types); rest.length > 0;) {
        if (has_same_type(base_bytes_take_until(&rest, ' '), label)) {
            return true;
        }
    }
    return false;
}

static bool piece_covers(const config_piece *wide, const config_piece *narrow) {
    return wide->kind == narrow->kind && wide->width == narrow->width &&
           (wide->kind != CONFIG_PIECE_LITERAL ||
            memcmp(wide->literal, narrow->literal, wide->width) == 0) &&
           (!wide->has_range ||
            (narrow->has_range && wide->least <= narrow->least && narrow->most <= wide->most));
}

static bool layout_covers(const config_layout *wide, const config_layout *narrow) {
    bool covers = wide->in_remote_id == narrow->in_remote_id &&
                  wide->identifier.count == narrow->identifier.count;
    for (size_t i = 0; covers && i < wide->identifier.count; i++) {
        covers = piece_covers(&wide->identifier.pieces[i], &narrow->identifier.pieces[i]);
    }
    return covers;
}

// {host} ends where the text after it first occurs, which may be inside the switch's own name.
static const config_piece *cut_in_name(const config_layout *layout, base_bytes name) {
    const config_pattern *pattern = &layout->identifier;
    if (layout->host + 1 >= pattern->count || layout->host == pattern->last_open ||
        pattern->pieces[layout->host].kind <= CONFIG_PIECE_MAC) {
        return NULL;
    }
    const config_piece *after = &pattern->pieces[layout->host + 1];
    return after->kind == CONFIG_PIECE_LITERAL && base_text_is_printable(name) &&
                   memmem(name.data, name.length, after->literal, after->width)
               ? after
               : NULL;
}

bool config_switch_explain_fault(base_buffer *out, const config_switch *device) {
    const bool is_own = !config_builtin_format_named(config_switch_format(device));
    for (const config_layout *layout = is_own ? device->format : NULL; layout;
         layout = layout->next) {
        const config_piece *cut = cut_in_name(layout, device->name);
        if (cut) {
            base_buffer_printf(out,
                               "{host} ends at the first '%.*s', which is inside this switch's "
                               "name; write the name itself into the pattern, in place of {host}",
                               cut->width, (const char *)cut->literal);
            return true;
        }
        for (const config_layout *earlier = device->format; earlier != layout;
             earlier = earlier->next) {
            if (layout_covers(earlier, layout)) {
                base_buffer_text(out, "an earlier pattern takes all that a later one would read; "
                                      "give its number a range, as in {port:2=1-24} => A{port} | "
                                      "{port:2} => B{port-24}");
                return true;
            }
        }
    }
    return false;
}

const char *config_switch_id_spell(base_buffer *out, base_bytes remote_id) {
    config_readings id;
    config_identifier_read(&id, CONFIG_SWITCH_ID, remote_id);
    if (id.count == 0) {
        return base_buffer_string(out);
    }
    base_bytes plain = id.readings[id.plainest];
    const base_bytes without_end = base_bytes_at(plain.data, plain.length - 1);
    if (plain.data[without_end.length] == 0 && base_text_is_printable(without_end)) {
        plain = without_end;
    }
    if (plain.length == CONFIG_IPV4_SIZE &&
        !(base_text_is_printable(plain) && base_text_is_ascii(plain))) {
        const config_prefix address = config_prefix_of(plain);
        config_address_format(out, &address);
    } else {
        config_part_format(out, CONFIG_SWITCH, plain);
    }
    return base_buffer_string(out);
}
