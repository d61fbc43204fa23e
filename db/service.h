// SPDX-License-Identifier: MPL-2.0
// Everything that the hook decides about a reply: whether to answer, whom to believe, what fits.
#pragma once

#include "civic/payload.h"
#include "config/parameters.h"
#include "db/live.h"
#include "db/unmatched.h"

typedef enum {
    DB_ASKED,
    DB_SENT,
    DB_MATCHED, // One for each rank, from DB_RANK_PORT on.
    DB_UNMATCHED = DB_MATCHED + DB_RANK_DEFAULT,
    DB_SHED,
    DB_OMITTED,
    DB_UNTRUSTED,
    DB_RELOADS,
    DB_FAILED_RELOADS,
    DB_COUNTER_COUNT,
} db_counter;

extern const char *const db_counter_names[DB_COUNTER_COUNT];

typedef struct db_service db_service;

// A reply that could carry the option.
typedef struct {
    db_client client;
    bool is_ipv6;
    bool asked;
    bool has_static_option; // Kea's own configuration has put one in.
    uint16_t size_allowed;  // The client's option 57, or 0.
    // The reply's length as Kea counts it, without any option 99 or 36. It is called only on a
    // match, with `client.context`.
    size_t (*measure)(void *context);
} db_request;

typedef struct {
    bool matched; // Kea's own option is to go, even if ours does not fit.
    civic_fit fit;
    size_t whole_length;
    size_t room;
} db_answer;

// Takes over `parameters`, also if it fails. NULL without memory or a thread.
db_service *db_service_start(config_parameters *parameters, db_listener *listen);

// Whether the reply is to carry an address, if there is one for the client.
bool db_service_wants(const db_service *service, const db_request *request);

// Writes the payload to send, if any, to the empty buffer `payload`; and the reason to
// `explanation`, unless that is NULL. Safe from any thread.
db_answer db_service_answer(db_service *service, db_request *request, base_buffer *payload,
                            base_buffer *explanation);

// The totals since the start.
void db_service_counters(db_service *service, uint64_t totals[DB_COUNTER_COUNT]);

const config_parameters *db_service_parameters(const db_service *service);
db_live *db_service_live(db_service *service);
db_unmatched *db_service_unmatched(db_service *service);

void db_service_stop(db_service *service);
