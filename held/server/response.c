// SPDX-License-Identifier: MPL-2.0
#include "held/server/response.h"

#include "base/clock.h"
#include "civic/xml/xml.h"

#define DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>"

// RFC 6155 section 2.2: without this, the location is taken to be the asker's own.
static void echo_identity(base_buffer *out, const held_question *used) {
    const held_identifier *subject = &used->subject;
    base_buffer_text(out, "<device xmlns=\"" HELD_ID_NAMESPACE "\">");
    if (used->kind == HELD_BY_MAC) {
        for (size_t i = 0; i < subject->length; i++) {
            base_buffer_printf(out, "%s%02X", i == 0 ? "<mac>" : "-", subject->bytes[i]);
        }
        base_buffer_text(out, "</mac>");
    } else {
        const config_prefix address = config_prefix_of(held_identifier_bytes(subject));
        base_buffer_printf(out, "<ip v=\"%d\">", address.size == CONFIG_IPV4_SIZE ? 4 : 6);
        config_address_format(out, &address);
        base_buffer_text(out, "</ip>");
    }
    base_buffer_text(out, "</device>");
}

held_error held_response_location(base_buffer *out, const held_request *request,
                                  const held_location *location) {
    const bool exact = request->is_exact;
    if (exact &&
        (request->wants_other || (request->wants_geodetic && !location->position.has_point))) {
        return (held_error){"cannotProvideLiType",
                            request->wants_other
                                ? "there are only civic and geodetic locations, by value"
                                : "the location has no position; ask for civic"};
    }
    char timestamp[BASE_CLOCK_TEXT_SIZE];
    const civic_xml_extras extras = {
        .position = !exact || request->wants_geodetic ? &location->position : NULL,
        .method = location->by_port ? "Wiremap" : "Manual",
        .timestamp = base_clock_format(timestamp, time(NULL)),
        .shape_first = request->geodetic_first};
    base_buffer_text(out, DECLARATION "<locationResponse xmlns=\"" HELD_NAMESPACE "\">");
    out->failed |= !civic_xml_write(
        out, !exact || request->wants_civic ? location->address : (civic_address){0}, extras,
        CIVIC_XML_EMBEDDED);
    if (location->used && location->used->kind != HELD_BY_PORT) {
        echo_identity(out, location->used);
    }
    base_buffer_text(out, "</locationResponse>");
    return (held_error){0};
}

void held_response_error(base_buffer *out, held_error error) {
    base_buffer_printf(out,
                       DECLARATION "<error xmlns=\"" HELD_NAMESPACE
                                   "\" code=\"%s\"><message xml:lang=\"en\">%s</message></error>",
                       error.code, error.message);
}
