// SPDX-License-Identifier: MPL-2.0
// The note in a lease: where its client was last seen, for messages that pass no relay. This is its
// text, which docs/reference/matching.md describes; match/keeper.h says when it changes.
//
// Kea keeps a lease's user context through times without the hook, and from one holder to the next.
// So a note names the grant that it was written for, and counts for no other.
#pragma once

#include "match/attachment.h"

// The key in a lease's user context.
#define MATCH_NOTE_KEY "civic-note"

// The keys that versions 0.1 and 0.2 wrote instead. The last has a list of names.
#define MATCH_NOTE_OLD_PORT_KEY "civic-port"
#define MATCH_NOTE_OLD_GRANT_KEY "civic-grant"
#define MATCH_NOTE_OLD_CLASSES_KEY "civic-classes"

enum {
    MATCH_NOTE_CLASSES_MAX = 32,
    MATCH_NOTE_CLASS_BYTES_MAX = 800, // For all names together.
    MATCH_NOTE_MAC_MAX = 20,
    MATCH_NOTE_TEXT_MAX = 3300, // The limits above keep a note within this.
    MATCH_NOTE_STORAGE_SIZE = MATCH_NOTE_TEXT_MAX / 2,
    MATCH_NOTE_ANY_TEST = 0,
};

typedef struct {
    uint32_t time;    // The lease's cltt.
    base_bytes owner; // Its MAC or DUID.
} match_grant;

typedef struct {
    base_bytes name;
    uint32_t test; // The hash of its test. Version 0.2 kept none, so it is MATCH_NOTE_ANY_TEST.
} match_noted_class;

// It points into the text and the storage that it was read with, and into messages.
typedef struct {
    match_attachment attachment; // Empty unless it names a port or a switch.
    base_bytes mac;              // The client's, where the lease itself does not tell it.
    uint32_t seen;               // When a packet last named this jack; 0 if that is not known.
    bool is_disputed;            // A later packet, which is not believed either, named another.
    size_t class_count;
    match_noted_class classes[MATCH_NOTE_CLASSES_MAX];
} match_note;

// What a lease's user context has under those keys. Whatever it lacks is empty.
typedef struct {
    base_bytes text;
    base_bytes old_port;
    base_bytes old_grant;
    const base_bytes *old_classes;
    size_t old_class_count;
} match_note_entries;

// Whether this is one of the keys above.
bool match_note_is_key(const char *key);

void match_note_clear(match_note *note);

// Sets the attachment, without any identifier that is longer than a binding can be.
void match_note_set_attachment(match_note *note, const match_attachment *attachment);

// Adds the class, unless the note has it already or has no room for it.
void match_note_add_class(match_note *note, base_bytes name, uint32_t test);

// Whether it is not worth keeping.
bool match_note_is_empty(const match_note *note);

// Whether both say the same, apart from their times.
bool match_note_same(const match_note *a, const match_note *b);

// Appends printable ASCII that JSON and Kea's lease file need not escape.
void match_note_write(base_buffer *out, const match_note *note, match_grant grant);

// False, with an empty note, if there is none, or if it is damaged or for another grant. Version
// 0.1 named no grant, so its notes count for any.
bool match_note_read(match_note *note, const match_note_entries *entries, match_grant grant,
                     uint8_t storage[MATCH_NOTE_STORAGE_SIZE]);
