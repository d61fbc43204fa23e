// SPDX-License-Identifier: MPL-2.0
#include "match/note.h"

#include <arpa/inet.h>
#include <xxhash.h>

// After the hash of the grant come words of a letter, a sign and a value. Kea takes over a hundred
// instructions to store each character, so a value is hex only if it cannot be text.
enum { AS_TEXT = '=', AS_HEX = '#' };
enum {
    RELAY = 'r',
    BEHIND = 'b', // In place of RELAY, if that is another device than the switch.
    SWITCH = 's',
    PORT = 'p',
    MAC = 'm',
    AGE = 'a',      // The seconds from `seen` to the grant.
    DISPUTED = 'd', // In place of AGE.
    TEST = 't',     // Of the class that follows.
    CLASS = 'c',
};

bool match_note_is_key(const char *key) {
    return strcmp(key, MATCH_NOTE_KEY) == 0 || strcmp(key, MATCH_NOTE_OLD_PORT_KEY) == 0 ||
           strcmp(key, MATCH_NOTE_OLD_GRANT_KEY) == 0 ||
           strcmp(key, MATCH_NOTE_OLD_CLASSES_KEY) == 0;
}

void match_note_clear(match_note *note) {
    memset(note, 0, offsetof(match_note, classes));
}

void match_note_set_attachment(match_note *note, const match_attachment *attachment) {
    match_attachment *kept = &note->attachment;
    *kept = *attachment;
    if (kept->port.length > CONFIG_IDENTIFIER_MAX) {
        kept->port.length = 0;
    }
    if (kept->switch_id.length > CONFIG_IDENTIFIER_MAX) {
        kept->switch_id.length = 0;
        kept->whole_switch_id.length = 0;
    }
    if (!match_attachment_names_jack(kept)) {
        *kept = (match_attachment){0};
    }
}

void match_note_add_class(match_note *note, base_bytes name, uint32_t test) {
    size_t bytes = name.length;
    for (size_t i = 0; i < note->class_count; i++) {
        if (base_bytes_equal(note->classes[i].name, name)) {
            return;
        }
        bytes += note->classes[i].name.length;
    }
    if (name.length > 0 && bytes <= MATCH_NOTE_CLASS_BYTES_MAX &&
        note->class_count < MATCH_NOTE_CLASSES_MAX) {
        note->classes[note->class_count++] = (match_noted_class){name, test};
    }
}

bool match_note_is_empty(const match_note *note) {
    return !match_attachment_names_jack(&note->attachment) && note->mac.length == 0 &&
           note->class_count == 0;
}

static bool has_class(const match_note *note, const match_noted_class *wanted) {
    for (size_t i = 0; i < note->class_count; i++) {
        if (base_bytes_equal(note->classes[i].name, wanted->name)) {
            return note->classes[i].test == wanted->test;
        }
    }
    return false;
}

// In DHCPv6 this is the whole option 37.
static base_bytes remote_id_of(const match_attachment *attachment) {
    return attachment->whole_switch_id.length > 0 ? attachment->whole_switch_id
                                                  : attachment->switch_id;
}

static bool same_attachment(const match_attachment *a, const match_attachment *b) {
    return base_bytes_equal(a->port, b->port) &&
           base_bytes_equal(remote_id_of(a), remote_id_of(b)) &&
           base_bytes_equal(config_prefix_key(&a->relay), config_prefix_key(&b->relay)) &&
           a->relay_is_behind == b->relay_is_behind;
}

bool match_note_same(const match_note *a, const match_note *b) {
    bool same = same_attachment(&a->attachment, &b->attachment) &&
                base_bytes_equal(a->mac, b->mac) && a->is_disputed == b->is_disputed &&
                a->class_count == b->class_count;
    for (size_t i = 0; same && i < a->class_count; i++) {
        same = has_class(b, &a->classes[i]);
    }
    return same;
}

static bool is_plain(base_bytes value) {
    for (size_t i = 0; i < value.length; i++) {
        const uint8_t c = value.data[i];
        // This leaves out the space, quotes, the ampersand and the comma.
        if (c < '-' || c > 'z' || c == '\\') {
            return false;
        }
    }
    return true;
}

static void put_word(base_buffer *out, uint8_t letter, base_bytes value) {
    if (value.length == 0) {
        return;
    }
    const bool as_text = is_plain(value);
    const uint8_t start[] = {' ', letter, as_text ? AS_TEXT : AS_HEX};
    base_buffer_put(out, base_bytes_at(start, sizeof start));
    if (as_text) {
        base_buffer_put(out, value);
    } else {
        base_buffer_hex(out, value);
    }
}

static void put_number(base_buffer *out, uint8_t letter, uint32_t number) {
    const uint32_t ordered = htonl(number);
    base_bytes bytes = base_bytes_at(&ordered, sizeof ordered);
    while (bytes.length > 1 && bytes.data[0] == 0) {
        bytes = base_bytes_after(bytes, 1);
    }
    const uint8_t start[] = {' ', letter, AS_HEX};
    base_buffer_put(out, base_bytes_at(start, sizeof start));
    base_buffer_hex(out, bytes);
}

static uint32_t hash_of(match_grant grant) {
    return (uint32_t)XXH3_64bits_withSeed(grant.owner.data, grant.owner.length, grant.time);
}

void match_note_write(base_buffer *out, const match_note *note, match_grant grant) {
    const match_attachment *attachment = &note->attachment;
    const uint32_t hash = htonl(hash_of(grant));
    base_buffer_hex(out, base_bytes_at(&hash, sizeof hash));
    put_word(out, attachment->relay_is_behind ? BEHIND : RELAY,
             base_bytes_at(attachment->relay.bytes, attachment->relay.size));
    put_word(out, SWITCH, remote_id_of(attachment));
    put_word(out, PORT, attachment->port);
    put_word(out, MAC, note->mac);
    if (note->is_disputed || note->seen != grant.time) {
        put_number(out, note->is_disputed ? DISPUTED : AGE, grant.time - note->seen);
    }
    for (size_t i = 0; i < note->class_count; i++) {
        put_number(out, TEST, note->classes[i].test);
        put_word(out, CLASS, note->classes[i].name);
    }
}

typedef struct {
    match_note *note;
    match_grant grant;
    base_buffer storage;
    match_attachment attachment;
    uint32_t test;
} reader;

static bool read_hex(reader *r, base_bytes digits, base_bytes *value) {
    *value = base_bytes_at(r->storage.data + r->storage.length, digits.length / 2);
    return base_buffer_unhex(&r->storage, digits) && !r->storage.failed;
}

static bool read_number(base_bytes bytes, uint32_t *number) {
    *number = 0;
    for (size_t i = 0; i < bytes.length; i++) {
        *number = *number << 8 | bytes.data[i];
    }
    return bytes.length > 0 && bytes.length <= sizeof *number;
}

static bool read_hash(reader *r, base_bytes digits) {
    base_bytes bytes;
    uint32_t hash;
    r->note->seen = r->grant.time;
    return read_hex(r, digits, &bytes) && read_number(bytes, &hash) && hash == hash_of(r->grant);
}

static bool read_value(reader *r, uint8_t letter, base_bytes value) {
    uint32_t age;
    switch (letter) {
    case RELAY:
    case BEHIND:
        if (value.length != CONFIG_IPV4_SIZE && value.length != CONFIG_IPV6_SIZE) {
            return false;
        }
        r->attachment.relay = config_prefix_of(value);
        r->attachment.relay_is_behind = letter == BEHIND;
        return true;
    case SWITCH:
        r->attachment.switch_id = value;
        return true;
    case PORT:
        r->attachment.port = value;
        return true;
    case MAC:
        r->note->mac = value;
        return value.length <= MATCH_NOTE_MAC_MAX;
    case AGE:
    case DISPUTED:
        r->note->is_disputed = letter == DISPUTED;
        if (!read_number(value, &age)) {
            return false;
        }
        r->note->seen = r->grant.time - age;
        return true;
    case TEST:
        return read_number(value, &r->test);
    case CLASS:
        match_note_add_class(r->note, value, r->test);
        return true;
    default:
        return false;
    }
}

static bool read_hex_value(reader *r, uint8_t letter, base_bytes digits) {
    base_bytes value;
    return read_hex(r, digits, &value) && read_value(r, letter, value);
}

static bool read_word(reader *r, base_bytes word) {
    base_bytes start;
    if (!base_bytes_take(&word, 2, &start)) {
        return false;
    }
    if (start.data[1] == AS_TEXT) {
        return read_value(r, start.data[0], word);
    }
    return start.data[1] == AS_HEX && read_hex_value(r, start.data[0], word);
}

static bool read_text(reader *r, base_bytes text) {
    bool ok = text.length <= MATCH_NOTE_TEXT_MAX && read_hash(r, base_bytes_take_until(&text, ' '));
    while (ok && text.length > 0) {
        ok = read_word(r, base_bytes_take_until(&text, ' '));
    }
    return ok;
}

// "HASH[:AGE[:disputed]]"
static bool read_old_grant(reader *r, base_bytes text) {
    if (!read_hash(r, base_bytes_take_until(&text, ':'))) {
        return false;
    }
    const base_bytes age = base_bytes_take_until(&text, ':');
    return age.length == 0 || read_hex_value(r, text.length > 0 ? DISPUTED : AGE, age);
}

// "RELAY:SWITCH:PORT"
static bool read_old_port(reader *r, base_bytes text) {
    return read_hex_value(r, RELAY, base_bytes_take_until(&text, ':')) &&
           read_hex_value(r, SWITCH, base_bytes_take_until(&text, ':')) &&
           read_hex_value(r, PORT, text);
}

static bool read_old_entries(reader *r, const match_note_entries *entries) {
    for (size_t i = 0; i < entries->old_class_count; i++) {
        match_note_add_class(r->note, entries->old_classes[i], MATCH_NOTE_ANY_TEST);
    }
    return (entries->old_grant.length == 0 || read_old_grant(r, entries->old_grant)) &&
           (entries->old_port.length == 0 || read_old_port(r, entries->old_port));
}

bool match_note_read(match_note *note, const match_note_entries *entries, match_grant grant,
                     uint8_t storage[MATCH_NOTE_STORAGE_SIZE]) {
    reader r = {.note = note,
                .grant = grant,
                .storage = base_buffer_over(storage, MATCH_NOTE_STORAGE_SIZE)};
    match_note_clear(note);
    // The old keys are removed whenever the new one is written. So if there are both, an HA partner
    // with an old version has written last.
    const bool is_old = entries->old_port.length + entries->old_grant.length > 0;
    const bool ok = is_old ? read_old_entries(&r, entries) : read_text(&r, entries->text);
    if (!ok || (match_attachment_names_jack(&r.attachment) && r.attachment.relay.size == 0)) {
        match_note_clear(note);
        return false;
    }
    if (r.attachment.relay.size == CONFIG_IPV6_SIZE) {
        match_attachment_set_remote_id6(&r.attachment, r.attachment.switch_id);
    }
    match_note_set_attachment(note, &r.attachment);
    return true;
}
