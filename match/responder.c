// SPDX-License-Identifier: MPL-2.0
#include "match/responder.h"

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

const char *const match_counter_names[MATCH_COUNTER_COUNT] = {
    "civic-asked",          "civic-sent",          "civic-matched-port",   "civic-matched-mac",
    "civic-matched-switch", "civic-matched-class", "civic-matched-subnet", "civic-matched-default",
    "civic-unmatched",      "civic-shed",          "civic-omitted",        "civic-untrusted",
    "civic-misfits",        "civic-disputed",      "civic-withheld",       "civic-reloads",
    "civic-failed-reloads",
};

struct match_responder {
    config_parameters parameters;
    match_reloader *reloader;
    match_unmatched *unmatched;
    _Atomic uint64_t counters[MATCH_COUNTER_COUNT];
};

match_responder *match_responder_start(config_parameters *parameters, match_listener *listen) {
    match_responder *responder = calloc(1, sizeof *responder);
    if (!responder) {
        config_parameters_free(parameters);
        return NULL;
    }
    responder->parameters = *parameters;
    responder->unmatched = match_unmatched_new();
    responder->reloader = match_reloader_start(responder->parameters.database,
                                               parameters->reload_milliseconds, listen);
    if (!responder->unmatched || !responder->reloader) {
        match_responder_stop(responder);
        return NULL;
    }
    return responder;
}

static void count(match_responder *responder, size_t counter) {
    atomic_fetch_add_explicit(&responder->counters[counter], 1, memory_order_relaxed);
}

// A client may allow more than its link carries, and a reply that cannot be sent costs the lease.
static size_t message_limit4(const config_parameters *parameters, size_t allowed) {
    const size_t configured = parameters->default_message_size;
    const size_t most = configured > CONFIG_ETHERNET_MTU ? configured : CONFIG_ETHERNET_MTU;
    if (allowed == 0) {
        return configured;
    }
    if (allowed < CONFIG_MESSAGE_SIZE_MIN) {
        return CONFIG_MESSAGE_SIZE_MIN;
    }
    return allowed < most ? allowed : most;
}

static size_t less(size_t from, size_t amount) {
    return from > amount ? from - amount : 0;
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

// What a payload adds to a reply.
static size_t size_as_option(const match_request *request, size_t length) {
    if (request->is_ipv6) {
        return length > 0 ? length + OPTION_HEADER6 : 0;
    }
    return length + (length + CIVIC_PIECE_MAX - 1) / CIVIC_PIECE_MAX * OPTION_HEADER4;
}

// The bytes that are free in the reply; or at least `wanted`, if any link has those.
static size_t space_in(const match_responder *responder, const match_request *request,
                       size_t wanted) {
    const config_parameters *parameters = &responder->parameters;
    const size_t used = request->measure(request->client.context);
    if (request->is_ipv6) {
        return less(least(IPV6_MINIMUM_MTU, parameters->max_message_size), OVERHEAD6 + used);
    }
    if (wanted <= less(CONFIG_MESSAGE_SIZE_MIN, OVERHEAD4 + used)) {
        return wanted;
    }
    const size_t link = request->link_limit ? request->link_limit(request->client.context) : 0;
    const size_t limit =
        least(message_limit4(parameters, request->size_allowed), parameters->max_message_size);
    return less(link > 0 ? least(limit, link) : limit, OVERHEAD4 + used);
}

// The longest payload that fits into the space.
static size_t room_in(const match_request *request, size_t space) {
    const size_t piece = OPTION_HEADER4 + CIVIC_PIECE_MAX;
    return request->is_ipv6 ? less(space, OPTION_HEADER6)
                            : space / piece * CIVIC_PIECE_MAX + less(space % piece, OPTION_HEADER4);
}

static bool wants_address(const match_responder *responder, const match_request *request) {
    return request->asked || request->has_static_option || responder->parameters.always_send;
}

static bool is_withheld(const match_responder *responder, match_request *request) {
    const config_parameters *parameters = &responder->parameters;
    match_client *client = &request->client;
    bool withheld = false;
    if (parameters->never_send_classes.length > 0) {
        match_client_learn(client, MATCH_KNOWS_CLIENT);
        for (size_t i = 0; !withheld && i < client->class_count; i++) {
            withheld = config_names_include(&parameters->never_send_classes, client->classes[i]);
        }
    }
    if (!withheld && parameters->never_send_subnets.length > 0) {
        match_client_learn(client, MATCH_KNOWS_SUBNET);
        withheld = config_prefixes_cover(&parameters->never_send_subnets, &client->address) ||
                   config_prefixes_cover(&parameters->never_send_subnets, &client->subnet);
    }
    return withheld || (request->is_forbidden && request->is_forbidden(client->context));
}

static void fit_address(match_responder *responder, const match_result *match, base_buffer *payload,
                        match_answer *answer) {
    const match_entry *entry = match->entry;
    answer->matched = true;
    answer->whole_length = entry->length;
    answer->fit = CIVIC_FIT_WHOLE;
    if (entry->length <= answer->room) {
        match_payload(payload, match);
    } else {
        BASE_BUFFER(whole, CIVIC_PAYLOAD_MAX);
        match_payload(&whole, match);
        answer->fit = civic_payload_fit(payload, base_buffer_bytes(&whole), answer->room);
    }
    count(responder, MATCH_MATCHED + match->rank - MATCH_RANK_PORT);
    count(responder, answer->fit == CIVIC_FIT_NOTHING ? MATCH_OMITTED : MATCH_SENT);
    if (answer->fit != CIVIC_FIT_WHOLE && answer->fit != CIVIC_FIT_NOTHING) {
        count(responder, MATCH_SHED);
    }
}

// The address has the first claim on the space.
static void fit(match_responder *responder, const match_request *request, const match_result *match,
                base_buffer *payload, match_answer *answer) {
    const civic_position *position = match->entry->position;
    const bool has_point = position && position->has_point;
    const size_t geo_size = size_as_option(request, CIVIC_GEO_SIZE);
    size_t space =
        space_in(responder, request,
                 size_as_option(request, match->entry->length) + (has_point ? 2 * geo_size : 0));
    if (wants_address(responder, request)) {
        answer->room = room_in(request, space);
        fit_address(responder, match, payload, answer);
        space -= size_as_option(request, payload->length);
    }
    for (size_t i = 0; has_point && i < CONFIG_GEO_OPTION_COUNT && space >= geo_size; i++) {
        if ((answer->has_geo[i] = request->wants_geo[i])) {
            civic_position_encode(answer->geo[i], position, config_geo_options[i]);
            space -= geo_size;
        }
    }
}

bool match_responder_wants(const match_responder *responder, const match_request *request) {
    return wants_address(responder, request) ||
           memchr(request->wants_geo, true, sizeof request->wants_geo);
}

const char *match_responder_distrust(const match_responder *responder, match_client *client) {
    match_attachment *attachment = &client->attachment;
    const bool is_disputed = client->is_disputed;
    if (!is_disputed && (!match_attachment_names_jack(attachment) ||
                         config_parameters_trust(&responder->parameters, &attachment->relay))) {
        return NULL;
    }
    *attachment = (match_attachment){.relay = attachment->relay};
    return is_disputed ? "; the lease and a renewal name different jacks, so neither counts"
                       : "; the relay is not in trusted-relays";
}

match_answer match_responder_answer(match_responder *responder, match_request *request,
                                    base_buffer *payload, base_buffer *explanation) {
    match_attachment *attachment = &request->client.attachment;
    const char *distrust = match_responder_distrust(responder, &request->client);
    if (request->client.is_disputed) {
        count(responder, MATCH_DISPUTED);
    }
    if (distrust) {
        count(responder, MATCH_UNTRUSTED);
    }
    if (request->asked) {
        count(responder, MATCH_ASKED);
    }
    const bool wanted = match_responder_wants(responder, request);
    match_answer answer = {0};
    match_result match;
    // Few clients ask, so the ports of all the others are recorded too.
    if (!match_by_port(&match, match_reloader_acquire(responder->reloader), &request->client)) {
        match_unmatched_record(responder->unmatched, &match);
    }
    if (match.jack.misfit) {
        count(responder, MATCH_MISFITS);
        if (request->on_misfit) {
            request->on_misfit(request->client.context, match.jack.device, attachment->port);
        }
    }
    const bool found = wanted && (match.entry || match_beyond_port(&match));
    const bool withheld = found && is_withheld(responder, request);
    if (withheld) {
        count(responder, MATCH_WITHHELD);
    } else if (found) {
        fit(responder, request, &match, payload, &answer);
    } else if (wants_address(responder, request)) {
        count(responder, MATCH_UNMATCHED);
    }
    if (wanted && explanation) {
        match_explain(explanation, &match);
        base_buffer_text(explanation, distrust ? distrust : "");
        base_buffer_text(explanation, withheld ? "; never-send withholds it" : "");
    }
    match_reloader_release(responder->reloader);
    return answer;
}

void match_responder_counters(match_responder *responder, uint64_t totals[MATCH_COUNTER_COUNT]) {
    for (size_t i = 0; i < MATCH_COUNTER_COUNT; i++) {
        totals[i] = atomic_load_explicit(&responder->counters[i], memory_order_relaxed);
    }
    match_status status;
    match_reloader_status(responder->reloader, &status);
    totals[MATCH_RELOADS] = status.reloads;
    totals[MATCH_FAILED_RELOADS] = status.failed_reloads;
}

const config_parameters *match_responder_parameters(const match_responder *responder) {
    return &responder->parameters;
}

match_reloader *match_responder_reloader(match_responder *responder) {
    return responder->reloader;
}

match_unmatched *match_responder_unmatched(match_responder *responder) {
    return responder->unmatched;
}

void match_responder_stop(match_responder *responder) {
    if (responder) {
        match_reloader_stop(responder->reloader);
        match_unmatched_free(responder->unmatched);
        config_parameters_free(&responder->parameters);
        free(responder);
    }
}
