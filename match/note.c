// SPDX-License-Identifier: MPL-2.0
#include "match/note.h"

#include <arpa/inet.h>
#include <xxhash.h>

enum { WORD_DIGITS = 8, GRANT_DIGITS = 2 * WORD_DIGITS + 1 };

static const char disputed[] = ":disputed";

// Kea joins repeated sub-options, which can give more than any binding holds.
static base_bytes usable(base_bytes identifier) {
    return identifier.length <= CONFIG_IDENTIFIER_MAX ? identifier : base_bytes_of("");
}

void match_note_write_port(base_buffer *out, const match_attachment *attachment) {
    const base_bytes switch_id = usable(attachment->switch_id);
    const base_bytes port = usable(attachment->port);
    if (switch_id.length + port.length > 0) {
        base_buffer_hex(out, base_bytes_at(attachment->relay.bytes, attachment->relay.size));
        base_buffer_byte(out, ':');
        base_buffer_hex(out, switch_id.length > 0 && attachment->whole_switch_id.length > 0
                                 ? attachment->whole_switch_id
                                 : switch_id);
        base_buffer_byte(out, ':');
        base_buffer_hex(out, port);
    }
}

static bool read_port(match_attachment *attachment, base_bytes text, base_buffer *storage) {
    base_bytes parts[3];
    for (size_t i = 0; i < BASE_COUNT(parts); i++) {
        const base_bytes digits = base_bytes_take_until(&text, ':');
        parts[i] = base_bytes_at(storage->data + storage->length, digits.length / 2);
        if (!base_buffer_unhex(storage, digits) || storage->failed) {
            return false;
        }
    }
    if ((parts[0].length != CONFIG_IPV4_SIZE && parts[0].length != CONFIG_IPV6_SIZE) ||
        text.length > 0) {
        return false;
    }
    *attachment = (match_attachment){
        .relay = config_prefix_of(parts[0]), .switch_id = parts[1], .port = parts[2]};
    if (parts[0].length == CONFIG_IPV6_SIZE) {
        match_attachment_set_remote_id6(attachment, parts[1]);
    }
    return true;
}

static void put_word(base_buffer *out, uint32_t word) {
    const uint32_t bytes = htonl(word);
    base_buffer_hex(out, base_bytes_at(&bytes, sizeof bytes));
}

static void put_grant(base_buffer *out, match_grant grant) {
    put_word(out, grant.time);
    base_buffer_byte(out, ':');
    put_word(out, (uint32_t)XXH3_64bits(grant.owner.data, grant.owner.length));
}

void match_note_write_grant(base_buffer *out, const match_note *note, match_grant grant) {
    put_grant(out, grant);
    // Kea takes over a hundred instructions to store each character.
    if (note->seen != grant.time || note->is_disputed) {
        base_buffer_byte(out, ':');
        put_word(out, note->seen);
    }
    if (note->is_disputed) {
        base_buffer_text(out, disputed);
    }
}

static bool read_grant(match_note *note, base_bytes text, match_grant grant) {
    BASE_BUFFER(expected, GRANT_DIGITS);
    BASE_BUFFER(seen, sizeof note->seen);
    base_bytes start;
    base_bytes digits;
    put_grant(&expected, grant);
    if (!base_bytes_take(&text, GRANT_DIGITS, &start) ||
        !base_bytes_equal(start, base_buffer_bytes(&expected))) {
        return false;
    }
    note->seen = grant.time;
    if (text.length == 0) {
        return true;
    }
    if (base_bytes_take_until(&text, ':').length > 0 ||
        !base_bytes_take(&text, WORD_DIGITS, &digits) || !base_buffer_unhex(&seen, digits)) {
        return false;
    }
    memcpy(&note->seen, seen.data, sizeof note->seen);
    note->seen = ntohl(note->seen);
    note->is_disputed = text.length > 0;
    return true;
}

bool match_note_read(match_note *note, base_bytes port_text, base_bytes grant_text,
                     match_grant grant, base_buffer *storage) {
    *note = (match_note){0};
    if ((grant_text.length == 0 || read_grant(note, grant_text, grant)) &&
        (port_text.length > 0 ? read_port(&note->attachment, port_text, storage)
                              : grant_text.length > 0)) {
        return true;
    }
    *note = (match_note){0};
    return false;
}

typedef struct {
    config_readings ids[2];
    config_readings ports;
    match_jack jack;
} reading;

static void read_attachment(reading *r, const config_switches *switches,
                            const match_attachment *a) {
    config_identifier_read(&r->ids[0], CONFIG_SWITCH_ID, a->switch_id);
    config_identifier_read(&r->ids[1], CONFIG_SWITCH_ID, a->whole_switch_id);
    config_identifier_read(&r->ports, CONFIG_PORT_ID, a->port);
    match_jack_find(&r->jack, switches, a, r->ids);
}

bool match_note_same_jack(const config_switches *switches, const match_attachment *a,
                          const match_attachment *b) {
    reading first;
    reading second;
    read_attachment(&first, switches, a);
    read_attachment(&second, switches, b);
    if (first.jack.label.length > 0 && second.jack.label.length > 0) {
        return first.jack.device == second.jack.device &&
               config_label_same(config_label_bytes(&first.jack.label),
                                 config_label_bytes(&second.jack.label));
    }
    return base_bytes_equal(config_readings_plainest(&first.ids[0]),
                            config_readings_plainest(&second.ids[0])) &&
           base_bytes_equal(config_readings_plainest(&first.ports),
                            config_readings_plainest(&second.ports));
}
