// SPDX-License-Identifier: MPL-2.0
// What clients and walk tests say about which jack is on which port, and who is believed.
#pragma once

#include "watch/replacement.h"
#include "watch/roster.h"

// Of two claims that contradict each other, the stronger wins, or else neither.
typedef enum {
    WATCH_CLAIM_WEAK,   // An away client that has never been elsewhere.
    WATCH_CLAIM_STEADY, // A witness; or a fixed client at home, which may have noticed nothing.
    WATCH_CLAIM_FRESH,  // A client at home that has passed the relay since.
    WATCH_CLAIM_FIXED,  // A witness or a fresh client that is fixed.
    WATCH_CLAIM_WALKED,
} watch_strength;

typedef struct watch_claim {
    const watch_jack *jack; // NULL if it is only known not to be the port's.
    config_selector port;
    const watch_jack *holder; // What the database has on that port; or NULL.
    int64_t since;
    watch_strength strength;
    const watch_stay *stay; // NULL for a walk test.
    bool is_beaten;
    const struct watch_claim *rival; // One as strong that contradicts it; or NULL.
} watch_claim;

typedef struct {
    const watch_doubt *doubt;
    const watch_habits *habits;
    db_store *logbook;
    watch_roster *roster;
    const char *const *excepted; // Labels of jacks whose clients have no say, up to a NULL.
    // If the switch is about to be described anew: its description, and its new format.
    const config_switch *device;
    const config_format *format;
} watch_hearing;

// Fills a list of watch_claim, the strongest first, and decides between them.
void watch_claims_hear(base_buffer *claims, const watch_hearing *hearing);

// Whether `excepted` names the jack, by its label or else by its room.
bool watch_is_excepted(const char *const excepted[], const char *label, const char *room);

static inline bool watch_claim_has_won(const watch_claim *claim) {
    return claim->jack && !claim->is_beaten && !claim->rival;
}
