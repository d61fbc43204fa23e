// SPDX-License-Identifier: MPL-2.0
#include "held/server/answer.h"

#include "base/clock.h"
#include "base/file/json.h"
#include "config/kea/control.h"
#include "held/log.h"
#include "held/server/response.h"
#include "match/ranks.h"

static const held_error no_error = {0};
static const held_error not_itself = {
    "badIdentifier",
    "only a call server may name a device that is not known to be the one that asks"};
static const held_error not_locatable = {
    "notLocatable", "the address is behind a VPN or NAT, so its place is not known"};

static match_rank rank_of(const held_inquiry *q) {
    return (match_rank)json_integer_value(json_object_get(q->kea.best, "rank"));
}

static bool has_lease(const held_inquiry *q) {
    return strcmp(base_json_text(q->kea.best, "basis", ""), "lease") == 0;
}

static held_identifier identifier_of(const config_prefix *address) {
    held_identifier identifier = {.length = address->size};
    memcpy(identifier.bytes, address->bytes, address->size);
    return identifier;
}

// A device is always looked for by its source address. What it names is only compared.
static held_error choose_question(held_inquiry *q) {
    const held_request *request = &q->request;
    const config_prefix *source = &q->asker.address;
    const bool is_for_another = q->asker.lane == HELD_CALL_SERVERS && request->has_subject;
    const config_prefix *address = is_for_another ? &request->addresses[0] : source;
    const bool names_source =
        config_prefix_contains(source, &request->addresses[0]) ||
        (!is_for_another && config_prefix_contains(source, &request->addresses[1]));
    q->kea.question = (held_question){.deadline = base_clock_milliseconds() + request->milliseconds,
                                      .kind = HELD_BY_ADDRESS,
                                      .subject = identifier_of(address)};
    if (!is_for_another &&
        (request->addresses[0].size > 0
             ? !names_source
             : request->has_other_identity && !held_request_names_one(request))) {
        return not_itself;
    }
    // The host in a caller's SIP URI is often the call server.
    if (is_for_another &&
        (!held_request_names_one(request) || (request->is_from_uri && names_source))) {
        return (held_error){
            "badIdentifier",
            "name the caller by ip, mac, dhcp-rai, or a uri whose host is its own IP address"};
    }
    if (address->size == 0) {
        q->kea.question.kind = request->mac.length > 0 ? HELD_BY_MAC : HELD_BY_PORT;
        q->kea.question.subject =
            request->mac.length > 0 ? request->mac : identifier_of(&request->relay);
        q->kea.question.port = request->port;
        q->kea.question.switch_id = request->switch_id;
    }
    return held_prefixes_contain(&q->options->not_locatable, address) ? not_locatable : no_error;
}

static bool is_spelled(const char *text, config_identifier_kind kind,
                       const held_identifier *identifier) {
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    return identifier->length == 0 ||
           (text[0] &&
            config_identifier_parse(&bytes, kind, text, "", BASE_NOWHERE, &(base_findings){0}) &&
            base_bytes_equal(base_buffer_bytes(&bytes), held_identifier_bytes(identifier)));
}

static config_prefix address_in(const json_t *object, const char *key) {
    config_prefix address;
    return config_address_parse(base_json_text(object, key, ""), &address, "", BASE_NOWHERE,
                                &(base_findings){0})
               ? address
               : (config_prefix){0};
}

// Whether the lease that was found has the MAC and the port that the request names.
static held_error compare_identities(const held_inquiry *q) {
    const held_request *request = &q->request;
    const json_t *sent = json_object_get(q->kea.best, "sent");
    const config_prefix relay = address_in(sent, "relay");
    const char *mac = base_json_text(q->kea.best, "mac", "");
    const bool has_mac = is_spelled(mac, CONFIG_MAC_ID, &request->mac);
    const bool has_port =
        request->relay.size == 0 ||
        (sent && (relay.size == 0 || config_prefix_contains(&relay, &request->relay)) &&
         is_spelled(base_json_text(sent, "port", ""), CONFIG_PORT_ID, &request->port) &&
         is_spelled(base_json_text(sent, "switch", ""), CONFIG_SWITCH_ID, &request->switch_id));
    // What Kea does not know contradicts nothing, but proves nothing either.
    if ((mac[0] && !has_mac) || (sent && !has_port)) {
        return q->asker.lane == HELD_DEVICES
                   ? not_itself
                   : (held_error){"badIdentifier",
                                  "the identifiers belong to different devices; name one"};
    }
    return q->asker.lane == HELD_DEVICES && request->addresses[0].size == 0 &&
                   !(has_mac && has_port)
               ? not_itself
               : no_error;
}

static held_error judge(const held_inquiry *q) {
    const config_prefix address = address_in(q->kea.best, "ip");
    const bool by_port = q->kea.question.kind == HELD_BY_PORT;
    if (q->kea.failure[0] && (by_port ? !q->kea.best : address.size == 0)) {
        return q->kea.timed_out
                   ? (held_error){"timeout", "the DHCP server did not answer in time"}
                   : (held_error){"generalLisError", "the DHCP server cannot be asked"};
    }
    const held_error mismatch = compare_identities(q);
    if (mismatch.code || held_prefixes_contain(&q->options->not_locatable, &address)) {
        return mismatch.code ? mismatch : not_locatable;
    }
    // Without a lease the caller may be anywhere, and a relay's own subnet need not be the
    // client's.
    const match_rank coarsest = has_lease(q) ? MATCH_RANK_DEFAULT
                                : by_port    ? MATCH_RANK_SWITCH
                                             : MATCH_RANK_SUBNET;
    return rank_of(q) == MATCH_NO_RANK || rank_of(q) > coarsest
               ? (held_error){"locationUnknown", "no location is known for the device"}
               : no_error;
}

static held_error write_location(base_buffer *out, const held_inquiry *q) {
    base_arena arena = {0};
    civic_draft draft;
    held_location location = {.by_port = rank_of(q) == MATCH_RANK_PORT};
    held_error error = {"generalLisError", "the DHCP server's answer cannot be read"};
    if (config_kea_read_match(q->kea.best, &draft, &location.position, &arena,
                              &(base_findings){0})) {
        location.address = civic_draft_address(&draft);
        location.used =
            q->asker.lane == HELD_CALL_SERVERS && q->request.has_subject ? &q->kea.question : NULL;
        error = held_response_location(out, &q->request, &location);
    }
    base_arena_free(&arena);
    return error;
}

static void name_subject(base_buffer *out, const held_request *request) {
    if (request->addresses[0].size > 0) {
        config_address_format(out, &request->addresses[0]);
    } else if (request->mac.length > 0) {
        config_identifier_format(out, CONFIG_MAC_ID, held_identifier_bytes(&request->mac));
    } else if (request->relay.size > 0) {
        base_buffer_text(out, "the port 0x");
        base_buffer_hex(out, held_identifier_bytes(&request->port));
        base_buffer_text(out, " behind ");
        config_address_format(out, &request->relay);
    } else {
        base_buffer_text(out, request->has_other_identity ? "a name" : "itself");
    }
}

// Not even the location's name is logged, since it may be a street address.
static void log_outcome(const held_inquiry *q, held_error error) {
    BASE_BUFFER(line, 2 * BASE_MESSAGE_MAX);
    config_address_format(&line, &q->asker.address);
    base_buffer_text(&line, " asked about ");
    name_subject(&line, &q->request);
    if (error.code) {
        base_buffer_printf(&line, ": %s: %s", error.code, error.message);
    } else {
        base_buffer_printf(&line, ": located %s a lease, by rank %d",
                           has_lease(q) ? "with" : "without", rank_of(q));
    }
    held_log("%s%s%s", base_buffer_string(&line), q->kea.failure[0] ? "; " : "", q->kea.failure);
}

bool held_inquiry_begin(held_inquiry *q, base_bytes body) {
    q->error = held_request_read(&q->request, body);
    if (q->asker.lane == HELD_CALL_SERVERS && q->request.has_subject && !q->asker.has_password) {
        log_outcome(q, (held_error){"401", "the password is missing or wrong"});
        return false;
    }
    q->error = q->error.code ? q->error : choose_question(q);
    return true;
}

void held_inquiry_end(held_inquiry *q, base_buffer *out) {
    held_error error = q->error.code ? q->error : judge(q);
    error = error.code ? error : write_location(out, q);
    if (error.code) {
        held_response_error(out, error);
    }
    log_outcome(q, error);
    json_decref(q->kea.best);
}
