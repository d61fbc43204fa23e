// SPDX-License-Identifier: MPL-2.0
#include "held/server/answer.h"

#include "base/clock.h"
#include "base/file/json.h"
#include "config/kea/control.h"
#include "held/log.h"
#include "held/server/identity.h"
#include "held/server/page.h"
#include "match/ranks.h"

#include <microhttpd.h>

static const held_error no_error = {0};
static const held_error unknown = {"locationUnknown", "no location is known for the device"};
static const held_error not_locatable = {
    "notLocatable", "the address is behind a VPN or NAT, so its place is not known"};

static match_rank rank_of(const held_inquiry *q) {
    return held_rank_in(q->kea.best);
}

static bool has_lease(const held_inquiry *q) {
    return strcmp(base_json_text(q->kea.best, "basis", ""), "lease") == 0;
}

static held_error refuse(held_inquiry *q, unsigned status, const char *code, const char *message) {
    q->status = status;
    return (held_error){code, message};
}

// RFC 6753 section 3. Whoever has the URI may use it.
static held_error begin_reference(held_inquiry *q, const char *path) {
    const held_request asked = q->request;
    q->request = (held_request){.milliseconds = asked.milliseconds,
                                .is_exact = asked.is_exact,
                                .wants_civic = asked.wants_civic,
                                .wants_geodetic = asked.wants_geodetic,
                                .wants_uri = asked.wants_uri,
                                .wants_other = asked.wants_other,
                                .geodetic_first = asked.geodetic_first || !q->route.has_body};
    q->is_for_another = true;
    if (!held_uri_open(&q->reference, q->options, held_route_token(path), time(NULL))) {
        return refuse(q, MHD_HTTP_NOT_FOUND, "locationUnknown",
                      "the location URI has expired, or is not from this server");
    }
    q->kea.question.kind = q->reference.kind;
    q->kea.question.subject = q->reference.subject;
    const bool names_device = asked.address_count > 0 || asked.mac.length > 0 ||
                              asked.uri_host.size > 0 || asked.relay.size > 0;
    return names_device
               ? (held_error){"badIdentifier", "a location URI names its device; name no other"}
               : no_error;
}

static held_error begin_request(held_inquiry *q) {
    const bool is_call_server = q->asker.lane == HELD_CALL_SERVERS;
    if (q->route.purpose == HELD_FOR_LOCATE && !is_call_server) {
        return refuse(q, MHD_HTTP_FORBIDDEN, "badIdentifier",
                      "only a call server may ask where a device is");
    }
    q->is_for_another = is_call_server && (q->request.has_subject || q->asker.has_query ||
                                           q->route.purpose == HELD_FOR_LOCATE);
    if (q->is_for_another && !q->asker.has_password) {
        return refuse(q, MHD_HTTP_UNAUTHORIZED, "401", "the password is missing or wrong");
    }
    return held_identity_choose(q);
}

void held_inquiry_begin(held_inquiry *q, const char *path, base_bytes body) {
    held_question *question = &q->kea.question;
    q->error =
        q->route.has_body ? held_request_read(&q->request, body, HELD_AS_SPECIFIED) : no_error;
    if (q->error.code) {
        return;
    }
    q->error = q->route.purpose == HELD_FOR_REFERENCE ? begin_reference(q, path) : begin_request(q);
    // What a call server has in a wrong namespace still names its caller, if nothing else does.
    if (q->error.code && q->is_for_another && q->status == 0 &&
        q->route.purpose == HELD_FOR_REQUEST && q->route.has_body &&
        !held_request_read(&q->request, body, HELD_IN_ANY_NAMESPACE).code) {
        q->request.has_more = true;
        q->error = begin_request(q);
    }
    question->deadline = base_clock_milliseconds() + q->request.milliseconds;
    if (!q->error.code && question->kind == HELD_BY_ADDRESS) {
        const config_prefix address = config_prefix_of(held_identifier_bytes(&question->subject));
        q->error =
            held_prefixes_contain(&q->options->not_locatable, &address) ? not_locatable : no_error;
    }
}

static void ask_again(held_inquiry *q, held_question question) {
    question.deadline = q->kea.question.deadline;
    q->kea = (held_query){.question = question, .done = q->kea.done};
}

// The first answer stands, unless a further one contradicts it.
static void return_to_first_answer(held_inquiry *q) {
    q->error = held_identity_check(q->first_answer, &q->kea);
    json_decref(q->kea.best);
    q->kea.best = q->first_answer;
    q->kea.question = q->first_question;
    q->first_answer = NULL;
}

// A lookup does not say whom it was for.
static void add_address(held_inquiry *q) {
    const config_prefix address = config_prefix_of(held_identifier_bytes(&q->kea.question.subject));
    BASE_BUFFER(text, CONFIG_PREFIX_TEXT_MAX);
    config_address_format(&text, &address);
    json_object_update_missing_new(
        q->kea.best, json_pack("{s:s, s:s}", "ip", base_buffer_string(&text), "basis", "subnet"));
}

bool held_inquiry_go_on(held_inquiry *q) {
    const held_question *asked = &q->kea.question;
    held_question next;
    if (q->first_answer) {
        return_to_first_answer(q);
    } else if (asked->kind == HELD_BY_SUBNET) {
        add_address(q);
    } else if (!q->error.code && asked->kind == HELD_BY_ADDRESS && q->kea.best &&
               !q->kea.failure[0] && !base_json_text(q->kea.best, "basis", NULL)) {
        json_decref(q->kea.best);
        ask_again(q, (held_question){.kind = HELD_BY_SUBNET, .subject = asked->subject});
        return true;
    }
    if (q->error.code || !held_identity_next_check(q, &q->check, &next)) {
        return false;
    }
    q->first_question = *asked;
    q->first_answer = q->kea.best;
    ask_again(q, next);
    return true;
}

// Without a lease the caller may be anywhere, and a relay's own subnet need not be the client's.
static match_rank coarsest_rank(const held_inquiry *q) {
    if (has_lease(q)) {
        return MATCH_RANK_DEFAULT;
    }
    return q->kea.question.kind == HELD_BY_PORT ? MATCH_RANK_SWITCH : MATCH_RANK_SUBNET;
}

static held_error judge(const held_inquiry *q) {
    const config_prefix address = held_address_in(q->kea.best, "ip");
    const bool by_port = q->kea.question.kind == HELD_BY_PORT;
    if (q->kea.failure[0] && (by_port ? !q->kea.best : address.size == 0)) {
        return q->kea.timed_out
                   ? (held_error){"timeout", "the DHCP server did not answer in time"}
                   : (held_error){"generalLisError", "the DHCP server cannot be asked"};
    }
    const held_error mismatch = held_identity_compare(q);
    if (mismatch.code || held_prefixes_contain(&q->options->not_locatable, &address)) {
        return mismatch.code ? mismatch : not_locatable;
    }
    const bool is_stranger = q->route.purpose == HELD_FOR_REFERENCE &&
                             !held_reference_is_met(&q->reference, q->kea.best);
    return is_stranger || rank_of(q) == MATCH_NO_RANK || rank_of(q) > coarsest_rank(q) ? unknown
                                                                                       : no_error;
}

static void offer_uri(const held_inquiry *q, held_location *location, base_buffer *uri) {
    held_reference reference;
    if (q->route.purpose != HELD_FOR_REQUEST || !q->request.wants_uri || !q->options->uri_base ||
        !held_reference_of(&reference, q->kea.best)) {
        return;
    }
    reference.expires = location->uri_expires = time(NULL) + HELD_URI_LIFETIME_SECONDS;
    if (held_uri_write(uri, q->options, &reference)) {
        location->uri = base_buffer_string(uri);
    }
}

static held_page page_of(const held_inquiry *q) {
    return (held_page){.has_search = q->asker.lane == HELD_CALL_SERVERS,
                       .is_for_another = q->is_for_another};
}

static held_error write_location(base_buffer *out, const held_inquiry *q) {
    base_arena arena = {0};
    base_buffer uri = {0};
    civic_draft draft;
    held_location location = {.answer = q->kea.best, .by_port = rank_of(q) == MATCH_RANK_PORT};
    held_error error = no_error;
    if (!config_kea_read_match(q->kea.best, &draft, &location.position, &arena,
                               &(base_findings){0})) {
        base_arena_free(&arena);
        return (held_error){"generalLisError", "the DHCP server's answer cannot be read"};
    }
    location.address = civic_draft_address(&draft);
    location.used =
        q->is_for_another && q->route.purpose == HELD_FOR_REQUEST ? &q->kea.question : NULL;
    offer_uri(q, &location, &uri);
    if (q->route.form == HELD_AS_HTML) {
        held_page_location(out, page_of(q), &location);
    } else if (q->route.form == HELD_AS_JSON) {
        held_response_json(out, &location);
    } else {
        error = held_response_location(out, q->route.form, &q->request, &location);
    }
    out->failed |= uri.failed;
    base_buffer_free(&uri);
    base_arena_free(&arena);
    return error;
}

// HELD's errors come with HTTP 200 (RFC 5985 section 8), and so does a page that says as much.
static unsigned status_of(const held_inquiry *q, held_error error) {
    static const struct {
        const char *code;
        unsigned status;
    } statuses[] = {{"badIdentifier", MHD_HTTP_BAD_REQUEST},
                    {"locationUnknown", MHD_HTTP_NOT_FOUND},
                    {"notLocatable", MHD_HTTP_NOT_FOUND},
                    {"timeout", MHD_HTTP_GATEWAY_TIMEOUT}};
    if (q->status != 0 || q->route.purpose != HELD_FOR_LOCATE) {
        return q->status != 0 ? q->status : MHD_HTTP_OK;
    }
    for (size_t i = 0; i < BASE_COUNT(statuses); i++) {
        if (strcmp(error.code, statuses[i].code) == 0) {
            return statuses[i].status;
        }
    }
    return MHD_HTTP_SERVICE_UNAVAILABLE;
}

static void write_error(base_buffer *out, held_inquiry *q, held_error error) {
    if (q->route.form == HELD_AS_HTML) {
        const bool is_own_jack = error.message == unknown.message && q->status == 0;
        held_page_error(out, page_of(q), error, is_own_jack ? q->kea.best : NULL);
    } else if (q->route.form == HELD_AS_JSON) {
        held_response_json_error(out, error);
    } else if (q->status != MHD_HTTP_UNAUTHORIZED) {
        q->route.form = HELD_AS_HELD;
        held_response_error(out, error);
    }
}

static void name_subject(base_buffer *out, const held_inquiry *q) {
    const held_request *request = &q->request;
    if (q->route.purpose == HELD_FOR_REFERENCE) {
        base_buffer_printf(out, "%s by a location URI",
                           base_json_text(q->kea.best, "ip", "a device"));
    } else if (request->address_count > 0 || request->uri_host.size > 0) {
        config_address_format(out, request->address_count > 0 ? &request->addresses[0]
                                                              : &request->uri_host);
    } else if (request->mac.length > 0) {
        config_identifier_format(out, CONFIG_MAC_ID, held_identifier_bytes(&request->mac));
    } else if (request->relay.size > 0) {
        base_buffer_text(out, "the port 0x");
        base_buffer_hex(out, held_identifier_bytes(&request->port));
        base_buffer_text(out, " behind ");
        config_address_format(out, &request->relay);
    } else {
        base_buffer_text(out,
                         request->has_other_identity || q->is_for_another ? "a name" : "itself");
    }
}

// Neither a URI nor the location's name is logged, since that may be a street address.
static void log_outcome(const held_inquiry *q, held_error error) {
    BASE_BUFFER(line, 2 * BASE_MESSAGE_MAX);
    config_address_format(&line, &q->asker.address);
    base_buffer_text(&line, " asked about ");
    name_subject(&line, q);
    if (error.code) {
        base_buffer_printf(&line, ": %s: %s", error.code, error.message);
    } else {
        base_buffer_printf(&line, ": located %s a lease, by rank %d",
                           has_lease(q) ? "with" : "without", rank_of(q));
    }
    held_log("%s%s%s", base_buffer_string(&line), q->kea.failure[0] ? "; " : "", q->kea.failure);
}

unsigned held_inquiry_end(held_inquiry *q, base_buffer *out) {
    if (q->first_answer) {
        return_to_first_answer(q);
    }
    held_error error = q->error.code ? q->error : judge(q);
    error = error.code ? error : write_location(out, q);
    if (error.code) {
        write_error(out, q, error);
    }
    log_outcome(q, error);
    json_decref(q->kea.best);
    return error.code ? status_of(q, error) : MHD_HTTP_OK;
}
