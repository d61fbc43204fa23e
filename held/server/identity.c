// SPDX-License-Identifier: MPL-2.0
#include "held/server/identity.h"

#include "base/file/json.h"
#include "civic/rules/fields.h"
#include "config/kea/control.h"

static const held_error no_error = {0};
static const held_error not_itself = {
    "badIdentifier",
    "only a call server may name a device that is not known to be the one that asks"};
static const held_error two_devices = {"badIdentifier",
                                       "the identifiers belong to different devices; name one"};

static held_identifier identifier_of(const config_prefix *address) {
    held_identifier identifier = {.length = address->size};
    memcpy(identifier.bytes, address->bytes, address->size);
    return identifier;
}

static size_t count_addresses(const held_request *request, uint8_t size) {
    size_t count = 0;
    for (size_t i = 0; i < request->address_count; i++) {
        if (request->addresses[i].size == size) {
            count++;
        }
    }
    return count;
}

static bool names_source_as_ip(const held_inquiry *q) {
    for (size_t i = 0; i < q->request.address_count; i++) {
        if (config_prefix_contains(&q->asker.address, &q->request.addresses[i])) {
            return true;
        }
    }
    return false;
}

static bool names_source(const held_inquiry *q) {
    return names_source_as_ip(q) ||
           (q->request.address_count == 0 &&
            config_prefix_contains(&q->asker.address, &q->request.uri_host));
}

// A device is always looked for by its source address. What it names is only compared.
static held_error choose_itself(held_inquiry *q) {
    const held_request *request = &q->request;
    q->kea.question.subject = identifier_of(&q->asker.address);
    // One interface has several IPv6 addresses, but only one of IPv4.
    if (count_addresses(request, CONFIG_IPV4_SIZE) > 1) {
        return two_devices;
    }
    if (names_source_as_ip(q)) {
        return no_error;
    }
    if (request->fault) {
        return (held_error){"badIdentifier", request->fault};
    }
    const bool names_address = request->address_count > 0 || request->uri_host.size > 0;
    const bool can_be_compared = request->mac.length > 0 || request->relay.size > 0;
    const bool is_itself =
        names_address ? names_source(q) : can_be_compared || !request->has_other_identity;
    return is_itself ? no_error : not_itself;
}

// A call that has passed another call server seems to come from that. A subnet that is listed may
// have phones too.
static bool is_call_server(const held_inquiry *q, const config_prefix *address) {
    const held_prefixes *listed = &q->options->call_servers;
    for (size_t i = 0; i < listed->count; i++) {
        if (listed->items[i].bits == address->bits &&
            config_prefix_contains(&listed->items[i], address)) {
            return true;
        }
    }
    return config_prefix_contains(&q->asker.address, address);
}

// A person may search for another desk, and a call server may name itself and nothing else.
static bool may_mean_call_server(const held_inquiry *q) {
    const held_request *request = &q->request;
    const bool names_only_itself = names_source_as_ip(q) && !request->has_more &&
                                   !request->has_other_identity && request->uri_host.size == 0;
    return q->route.form == HELD_AS_HTML ||
           (q->route.purpose == HELD_FOR_REQUEST && names_only_itself);
}

static void drop_call_servers(held_inquiry *q) {
    held_request *request = &q->request;
    const size_t count = request->address_count;
    request->address_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (!is_call_server(q, &request->addresses[i])) {
            request->addresses[request->address_count++] = request->addresses[i];
        }
    }
    if (request->address_count == 0) {
        request->addresses[0] = (config_prefix){0};
    }
}

static held_error choose_another(held_inquiry *q) {
    const held_request *request = &q->request;
    if (!may_mean_call_server(q)) {
        drop_call_servers(q);
    }
    held_question *question = &q->kea.question;
    // The host in a caller's SIP URI is often a call server.
    const bool has_host = request->uri_host.size > 0 &&
                          !held_prefixes_contain(&q->options->call_servers, &request->uri_host);
    const config_prefix *first = &request->addresses[0];
    if (request->fault) {
        return (held_error){"badIdentifier", request->fault};
    }
    if (count_addresses(request, first->size) > 1 ||
        (has_host && first->size == request->uri_host.size &&
         !config_prefix_contains(first, &request->uri_host))) {
        return two_devices;
    }
    if (request->address_count > 0 || has_host) {
        question->subject = identifier_of(request->address_count > 0 ? first : &request->uri_host);
    } else if (request->mac.length > 0) {
        question->kind = HELD_BY_MAC;
        question->subject = request->mac;
    } else if (request->relay.size > 0) {
        question->kind = HELD_BY_PORT;
        question->subject = identifier_of(&request->relay);
        question->port = request->port;
        question->switch_id = request->switch_id;
    } else {
        return (held_error){
            "badIdentifier",
            q->route.purpose == HELD_FOR_LOCATE
                ? "name the caller, and no call server, by its IP or MAC address"
                : "name the caller, and no call server, by ip, mac, flow, dhcp-rai, or "
                  "a uri whose host is its own IP address"};
    }
    return no_error;
}

held_error held_identity_choose(held_inquiry *q) {
    q->kea.question.kind = HELD_BY_ADDRESS;
    return q->is_for_another ? choose_another(q) : choose_itself(q);
}

static bool is_spelled(const char *text, config_identifier_kind kind,
                       const held_identifier *identifier) {
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    return identifier->length == 0 ||
           (text[0] &&
            config_identifier_parse(&bytes, kind, text, "", BASE_NOWHERE, &(base_findings){0}) &&
            base_bytes_equal(base_buffer_bytes(&bytes), held_identifier_bytes(identifier)));
}

bool held_identity_next_check(const held_inquiry *q, size_t *step, held_question *question) {
    const held_request *request = &q->request;
    const uint8_t family = q->kea.question.subject.length;
    if (!q->is_for_another || q->route.purpose == HELD_FOR_REFERENCE || !q->kea.best ||
        request->address_count + request->uri_host.size == 0 ||
        !(q->kea.question.kind == HELD_BY_ADDRESS || q->kea.question.kind == HELD_BY_SUBNET)) {
        return false;
    }
    while (*step <= request->address_count) {
        const bool is_host = *step == request->address_count;
        const config_prefix *address = is_host ? &request->uri_host : &request->addresses[*step];
        ++*step;
        if (address->size != 0 && address->size != family &&
            !(is_host && held_prefixes_contain(&q->options->call_servers, address))) {
            *question = (held_question){.kind = HELD_BY_ADDRESS, .subject = identifier_of(address)};
            return true;
        }
    }
    *question = (held_question){.kind = HELD_BY_MAC, .subject = request->mac};
    return (*step)++ == request->address_count + 1 && request->mac.length > 0 &&
           !json_object_get(q->kea.best, "granted");
}

match_rank held_rank_in(const json_t *answer) {
    return (match_rank)json_integer_value(json_object_get(answer, "rank"));
}

// Only ports tell rooms apart.
static bool are_apart(const json_t *a, const json_t *b) {
    base_arena arena = {0};
    civic_draft drafts[2];
    civic_position position;
    const bool have_ports =
        held_rank_in(a) == MATCH_RANK_PORT && held_rank_in(b) == MATCH_RANK_PORT;
    const civic_level finest = have_ports ? CIVIC_LEVEL_ROOM : CIVIC_LEVEL_BUILDING;
    bool is_apart = false;
    if (json_is_true(json_object_get(a, "match")) && json_is_true(json_object_get(b, "match")) &&
        config_kea_read_match(a, &drafts[0], &position, &arena, &(base_findings){0}) &&
        config_kea_read_match(b, &drafts[1], &position, &arena, &(base_findings){0})) {
        for (civic_level level = CIVIC_LEVEL_STREET; level <= finest; level++) {
            is_apart |= civic_address_contradicts(civic_draft_address(&drafts[0]),
                                                  civic_draft_address(&drafts[1]), level);
        }
    }
    base_arena_free(&arena);
    return is_apart;
}

held_error held_identity_check(const json_t *first, const held_query *check) {
    const json_t *second = check->best;
    if (check->question.kind == HELD_BY_MAC) {
        const bool has_other_address =
            json_object_get(second, "granted") &&
            held_address_in(second, "ip").size == held_address_in(first, "ip").size;
        return has_other_address ? two_devices : no_error;
    }
    const char *mac = base_json_text(first, "mac", "");
    const bool is_one_host = mac[0] && strcmp(mac, base_json_text(second, "mac", "")) == 0;
    const bool is_default = held_rank_in(second) == MATCH_RANK_DEFAULT;
    return !is_one_host && !is_default && are_apart(first, second) ? two_devices : no_error;
}

held_error held_identity_compare(const held_inquiry *q) {
    const held_request *request = &q->request;
    const json_t *sent = json_object_get(q->kea.best, "sent");
    const config_prefix relay = held_address_in(sent, "relay");
    const char *mac = base_json_text(q->kea.best, "mac", "");
    // An IPv6 device may have no lease, or a DUID that holds the MAC of another interface.
    const bool has_mac = is_spelled(mac, CONFIG_MAC_ID, &request->mac) ||
                         (!q->is_for_another && q->asker.address.size == CONFIG_IPV6_SIZE);
    const bool has_port =
        request->relay.size == 0 ||
        (sent && (relay.size == 0 || config_prefix_contains(&relay, &request->relay)) &&
         is_spelled(base_json_text(sent, "port", ""), CONFIG_PORT_ID, &request->port) &&
         is_spelled(base_json_text(sent, "switch", ""), CONFIG_SWITCH_ID, &request->switch_id));
    // What Kea does not know contradicts nothing, but proves nothing either.
    if ((mac[0] && !has_mac) || (sent && !has_port)) {
        return q->is_for_another ? two_devices : not_itself;
    }
    return q->is_for_another || names_source(q) || (has_mac && has_port) ? no_error : not_itself;
}
