// SPDX-License-Identifier: MPL-2.0
// Keeps the leases' notes true. Whoever has a lease recalls its holder, and shows it any message.
// Then the note is written, if Kea holds the client's lock, or else is left to wait in memory.
// Every function is safe from any thread.
#pragma once

#include "config/parameters.h"
#include "match/classes.h"
#include "match/pending.h"
#include "match/reloader.h"

typedef struct match_keeper match_keeper;

// What is known of a lease's client. It points into itself and into all that it was shown, so it
// must not be copied. Others may read the first two fields.
typedef struct {
    match_note note;
    match_lease lease;
    match_note stored; // What the lease itself says.
    bool has_news;     // A message has changed `note`.
    uint64_t waiting;  // The serial of a note that waits, or 0.
    const match_classes *classes;
    uint32_t now;
    uint8_t waiting_text[MATCH_NOTE_TEXT_MAX + 1];
    uint8_t storage[2][MATCH_NOTE_STORAGE_SIZE];
} match_holder;

// Both must outlive the result. NULL without memory.
match_keeper *match_keeper_new(const config_parameters *parameters, match_reloader *reloader);

// Whether any class is bound, or is one of never-send-classes.
bool match_keeper_needs_classes(const match_keeper *keeper);

bool match_keeper_has_waiting(const match_keeper *keeper, const match_lease *lease);

// Starts a holder from the lease's note and any that waits. `entries` is NULL if the lease has
// nothing to pass on, as when it is granted afresh. If `classes` is NULL, the holder has none, and
// its message must have none.
void match_keeper_recall(const match_keeper *keeper, match_holder *holder, const match_lease *lease,
                         const match_note_entries *entries, const match_classes *classes,
                         uint32_t now);

// Brings the holder's note up to date. A message through a relay, or by broadcast, replaces it.
void match_keeper_see(const match_keeper *keeper, match_holder *holder,
                      const match_message *message);

// False if the MACs show that the message is from another interface of the holder's host.
bool match_holder_may_have_sent(const match_holder *holder, const match_message *message);

// The one way from a lease to its client: sets the attachment, the MAC and the classes. `message`
// is the direct one that is being answered, or NULL. `classes` must have room for its classes and
// for MATCH_HOLDER_CLASSES_MAX more.
enum { MATCH_HOLDER_CLASSES_MAX = MATCH_NOTE_CLASSES_MAX + 1 };
void match_keeper_describe(const match_keeper *keeper, const match_holder *holder,
                           const match_message *message, match_client *client,
                           base_bytes classes[]);

// Of one client's current leases, marks the one that it used last; or several, if that is not
// known.
void match_keeper_find_latest(const match_keeper *keeper, const match_lease leases[], size_t count,
                              bool is_latest[]);

// For a grant that Kea would answer from its cache: whether the lease has to be stored all the
// same. `leases` are all that the holder has now.
bool match_keeper_must_store(const match_keeper *keeper, const match_holder *holder,
                             const match_lease leases[], size_t count);

// For a message that does not lock the lease: what it has shown waits for the next grant.
void match_keeper_defer(match_keeper *keeper, const match_holder *holder);

// A grant is unrecorded from when it is stored until its reply is sent, since an HA partner may
// never get it. Meanwhile its lease must be stored at each grant.
void match_keeper_mark_unrecorded(match_keeper *keeper, const match_lease *lease, uint32_t time);
void match_keeper_mark_recorded(match_keeper *keeper, const match_lease *lease);

// For a grant: appends the text that the lease is to be stored with at the time `granted`, or
// nothing if it needs no note.
void match_keeper_write(match_keeper *keeper, const match_holder *holder, uint32_t granted,
                        base_buffer *text);

void match_keeper_free(match_keeper *keeper);
