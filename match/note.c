// SPDX-License-Identifier: MPL-2.0
#include "match/note.h"

#include <arpa/inet.h>
#include <xxhash.h>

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

// Kea takes over a hundred instructions to store each character, and more once a string has 16.
// So the grant is one short word, and the other number loses its leading zeros.
static void put_word(base_buffer *out, uint32_t word, size_t least_bytes) {
    const uint32_t ordered = htonl(word);
    base_bytes bytes = base_bytes_at(&ordered, sizeof ordered);
    while (bytes.length > least_bytes && bytes.data[0] == 0) {
        bytes = base_bytes_after(bytes, 1);
    }
    base_buffer_hex(out, bytes);
}

static bool take_word(base_bytes *text, uint32_t *word) {
    BASE_BUFFER(bytes, sizeof *word);
    const bool ok = base_buffer_unhex(&bytes, base_bytes_take_until(text, ':')) && !bytes.failed &&
                    bytes.length > 0;
    *word = 0;
    for (size_t i = 0; i < bytes.length; i++) {
        *word = *word << 8 | bytes.data[i];
    }
    return ok;
}

static uint32_t hash_of(match_grant grant) {
    return (uint32_t)XXH3_64bits_withSeed(grant.owner.data, grant.owner.length, grant.time);
}

void match_note_write_grant(base_buffer *out, const match_note *note, match_grant grant) {
    put_word(out, hash_of(grant), sizeof(uint32_t));
    if (note->seen != grant.time || note->is_disputed) {
        base_buffer_byte(out, ':');
        put_word(out, grant.time - note->seen, 1);
    }
    if (note->is_disputed) {
        base_buffer_text(out, ":disputed");
    }
}

static bool read_grant(match_note *note, base_bytes text, match_grant grant) {
    uint32_t hash;
    uint32_t age = 0;
    if (!take_word(&text, &hash) || hash != hash_of(grant) ||
        (text.length > 0 && !take_word(&text, &age))) {
        return false;
    }
    note->seen = grant.time - age;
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
