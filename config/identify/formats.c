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
