// SPDX-License-Identifier: MPL-2.0
// The ports that are to be probed, each with the bytes that its switch would send.
#pragma once

#include "db/find/where.h"
#include "match/index.h"
#include "probe/message.h"

typedef enum {
    PROBE_RIGHT,
    PROBE_WRONG,
    PROBE_UNANSWERED,
    PROBE_UNTRIED,
    PROBE_RESULT_COUNT
} probe_result;

extern const char *const probe_result_names[PROBE_RESULT_COUNT];

// What a wrong answer had.
typedef enum {
    PROBE_SHED,     // A part of the right address.
    PROBE_TOO_LONG, // None, and the right one may not have fitted.
    PROBE_NOTHING,
    PROBE_FALLBACK, // What the database gives without a port.
    PROBE_OTHER,
    PROBE_FAULT_COUNT,
} probe_fault;

typedef struct {
    config_selector selector;
    const char *jack; // "" for none.
    probe_ids ids;
    probe_result result;
    const char *obstacle; // Why it is untried.
    probe_fault fault;    // If it is wrong,
    base_bytes expected;  // and the two payloads.
    base_bytes received;
} probe_port;

typedef struct {
    match_index *index;
    config_prefix relay;
    base_buffer all;      // Of probe_port. Those that are to be tried start as unanswered.
    size_t like_fallback; // Right ones whose address a client without a port gets too.
    size_t without_offer; // Answers that had no address to offer.
    bool has_fallback;    // Some answer was for an address that the database serves without a port.
    base_arena arena;
} probe_ports;

// Reads the database. Free the result even if this fails.
bool probe_ports_load(probe_ports *ports, const char *database, db_where where,
                      const config_prefix *relay, base_findings *findings);

// Compares an answer with what the database gives, and sets the port's result.
void probe_ports_judge(probe_ports *ports, probe_port *port, const probe_answer *answer,
                       base_bytes payload);

void probe_ports_free(probe_ports *ports);
