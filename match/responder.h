// SPDX-License-Identifier: MPL-2.0
// Everything that the hook decides about a reply: whether to answer, whom to believe, what fits.
#pragma once

#include "civic/payload.h"
#include "config/parameters.h"
#include "match/attachment.h"
#include "match/reloader.h"
#include "match/unmatched.h"

typedef enum {
    MATCH_ASKED,
    MATCH_SENT,
    MATCH_MATCHED, // One for each rank, from MATCH_RANK_PORT on.
    MATCH_UNMATCHED = MATCH_MATCHED + MATCH_RANK_DEFAULT,
    MATCH_SHED,
    MATCH_OMITTED,
    MATCH_UNTRUSTED,
    MATCH_MISFITS,
    MATCH_DISPUTED,
    MATCH_WITHHELD,
    MATCH_RELOADS,
    MATCH_FAILED_RELOADS,
    MATCH_COUNTER_COUNT,
} match_counter;

extern const char *const match_counter_names[MATCH_COUNTER_COUNT];

typedef struct match_responder match_responder;

// A reply that could carry the option.
typedef struct {
    match_client client;
    bool is_ipv6;
    bool asked;
    bool has_static_option; // Kea's own configuration has put one in.
    // Each of config_geo_options that is to be sent, if there is a position and room.
    bool wants_geo[CONFIG_GEO_OPTION_COUNT];
    uint16_t size_allowed; // The client's option 57, or 0.
    // The reply's length as Kea counts it, without any option 99 or 36. It is called only on a
    // match, with `client.context`.
    size_t (*measure)(void *context);
    // The longest datagram that can leave the server, or 0 if that is not known. It is called only
    // for a DHCPv4 reply over 576 bytes.
    size_t (*link_limit)(void *context);
    // Whether Kea's configuration forbids the option for this client. It is called only on a match.
    bool (*is_forbidden)(void *context);
    // Is told, with `client.context`, of a described switch whose bytes do not fit; or NULL.
    void (*on_misfit)(void *context, const config_switch *device, base_bytes port);
} match_request;

typedef struct {
    bool matched; // Kea's own option is to go, even if ours does not fit.
    civic_fit fit;
    size_t whole_length;
    size_t room;
    bool has_geo[CONFIG_GEO_OPTION_COUNT];
    uint8_t geo[CONFIG_GEO_OPTION_COUNT][CIVIC_GEO_SIZE];
} match_answer;

// Takes over `parameters`, also if it fails. NULL without memory or a thread.
match_responder *match_responder_start(config_parameters *parameters, match_listener *listen);

// Whether the reply is to carry an address or a position, if there is one for the client.
bool match_responder_wants(const match_responder *responder, const match_request *request);

// Drops the port and switch if their relay is not trusted, or if they are disputed. Returns NULL,
// or what to add to the explanation then.
const char *match_responder_distrust(const match_responder *responder, match_client *client);

// Writes the payload to send, if any, to the empty buffer `payload`; and the reason to
// `explanation`, unless that is NULL. Safe from any thread.
match_answer match_responder_answer(match_responder *responder, match_request *request,
                                    base_buffer *payload, base_buffer *explanation);

// The totals since the start.
void match_responder_counters(match_responder *responder, uint64_t totals[MATCH_COUNTER_COUNT]);

const config_parameters *match_responder_parameters(const match_responder *responder);
match_reloader *match_responder_reloader(match_responder *responder);
match_unmatched *match_responder_unmatched(match_responder *responder);

void match_responder_stop(match_responder *responder);
