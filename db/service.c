// SPDX-License-Identifier: MPL-2.0
#include "db/service.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    // The IP and UDP headers; for DHCPv4 also the magic cookie and the end option, which Kea does
    // not count.
    OVERHEAD4 = 20 + 8 + 4 + 1,
    OVERHEAD6 = 40 + 8,
    OPTION_HEADER4 = 2,
    OPTION_HEADER6 = 4,
    IPV6_MINIMUM_MTU = 1280,
};

const char *const db_counter_names[DB_COUNTER_COUNT] = {
    "civic-asked",          "civic-sent",           "civic-matched-port",   "civic-matched-mac",
    "civic-matched-switch", "civic-matched-class",  "civic-matched-subnet", "civic-matched-default",
    "civic-unmatched",      "civic-shed",           "civic-omitted",        "civic-untrusted",
    "civic-reloads",        "civic-failed-reloads",
};

struct db_service {
    config_parameters parameters;
    db_live *live;
    db_unmatched *unmatched;
    _Atomic uint64_t counters[DB_COUNTER_COUNT];
};

db_service *db_service_start(config_parameters *parameters, db_listener *listen) {
    db_service *service = calloc(1, sizeof *service);
    if (!service) {
        config_parameters_free(parameters);
        return NULL;
    }
    service->parameters = *parameters;
    service->unmatched = db_unmatched_new();
    service->live =
        db_live_start(service->parameters.database, parameters->reload_milliseconds, listen);
    if (!service->unmatched || !service->live) {
        db_service_stop(service);
        return NULL;
    }
    return service;
}

static void count(db_service *service, size_t counter) {
    atomic_fetch_add_explicit(&service->counters[counter], 1, memory_order_relaxed);
}

// A client may allow more than its link carries, and a reply that cannot be sent costs the lease.
static size_t message_limit4(const config_parameters *parameters, size_t allowed) {
    const size_t configured = parameters->default_message_size;
    const size_t most = configured > CONFIG_ETHERNET_MTU ? configured : CONFIG_ETHERNET_MTU;
    if (allowed == 0) {
        return configured;
    }
    return allowed < CONFIG_MESSAGE_SIZE_MIN ? CONFIG_MESSAGE_SIZE_MIN
           : allowed < most                  ? allowed
                                             : most;
}

static size_t less(size_t from, size_t amount) {
    return from > amount ? from - amount : 0;
}

// The longest payload that the reply has room for.
static size_t room_in(const db_service *service, const db_request *request) {
    const size_t used = request->measure(request->client.context);
    if (request->is_ipv6) {
        return less(IPV6_MINIMUM_MTU, OVERHEAD6 + used + OPTION_HEADER6);
    }
    const size_t space =
        less(message_limit4(&service->parameters, request->size_allowed), OVERHEAD4 + used);
    const size_t piece = OPTION_HEADER4 + CIVIC_PIECE_MAX;
    return space / piece * CIVIC_PIECE_MAX + less(space % piece, OPTION_HEADER4);
}

static db_answer fit(db_service *service, const db_request *request, const db_match *match,
                     base_buffer *payload) {
    const db_entry *entry = match->entry;
    db_answer answer = {
        .matched = true, .whole_length = entry->length, .room = room_in(service, request)};
    answer.fit =
        civic_payload_fit(payload, base_bytes_at(entry->payload, entry->length), answer.room);
    if (payload->length > 0) {
        payload->data[0] = entry->what;
    }
    count(service, DB_MATCHED + match->rank - DB_RANK_PORT);
    count(service, answer.fit == CIVIC_FIT_NOTHING ? DB_OMITTED : DB_SENT);
    if (answer.fit != CIVIC_FIT_WHOLE && answer.fit != CIVIC_FIT_NOTHING) {
        count(service, DB_SHED);
    }
    return answer;
}

bool db_service_wants(const db_service *service, const db_request *request) {
    return request->asked || request->has_static_option || service->parameters.always_send;
}

db_answer db_service_answer(db_service *service, db_request *request, base_buffer *payload,
                            base_buffer *explanation) {
    db_attachment *attachment = &request->client.attachment;
    const bool untrusted = attachment->port.length + attachment->switch_id.length > 0 &&
                           !config_parameters_trust(&service->parameters, &attachment->relay);
    if (untrusted) {
        *attachment = (db_attachment){.relay = attachment->relay};
        count(service, DB_UNTRUSTED);
    }
    if (request->asked) {
        count(service, DB_ASKED);
    }
    const bool wanted = db_service_wants(service, request);
    db_answer answer = {0};
    db_match match;
    // Few clients ask, so the ports of all the others are noted too.
    if (!db_match_port(&match, db_live_acquire(service->live), &request->client)) {
        db_unmatched_note(service->unmatched, &match);
    }
    if (wanted && (match.entry || db_match_beyond_port(&match))) {
        answer = fit(service, request, &match, payload);
    } else if (wanted) {
        count(service, DB_UNMATCHED);
    }
    if (wanted && explanation) {
        db_match_explain(explanation, &match);
        base_buffer_text(explanation, untrusted ? "; the relay is not in trusted-relays" : "");
    }
    db_live_release(service->live);
    return answer;
}

void db_service_counters(db_service *service, uint64_t totals[DB_COUNTER_COUNT]) {
    for (size_t i = 0; i < DB_COUNTER_COUNT; i++) {
        totals[i] = atomic_load_explicit(&service->counters[i], memory_order_relaxed);
    }
    db_status status;
    db_live_status(service->live, &status);
    totals[DB_RELOADS] = status.reloads;
    totals[DB_FAILED_RELOADS] = status.failed_reloads;
}

const config_parameters *db_service_parameters(const db_service *service) {
    return &service->parameters;
}

db_live *db_service_live(db_service *service) {
    return service->live;
}

db_unmatched *db_service_unmatched(db_service *service) {
    return service->unmatched;
}

void db_service_stop(db_service *service) {
    if (service) {
        db_live_stop(service->live);
        db_unmatched_free(service->unmatched);
        config_parameters_free(&service->parameters);
        free(service);
    }
}
