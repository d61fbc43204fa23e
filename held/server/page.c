// SPDX-License-Identifier: MPL-2.0
#include "held/server/page.h"

#include "base/file/json.h"
#include "base/tool/html.h"
#include "civic/rules/fields.h"
#include "civic/rules/lines.h"

static void start_page(base_buffer *out, held_page page) {
    base_buffer_text(
        out, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
             "<meta name=\"viewport\" content=\"width=device-width\"><title>Where is this "
             "device?</title><style>"
             "body{max-width:34rem;margin:0 auto;padding:1rem;font:1.05rem/1.4 "
             "system-ui,sans-serif;overflow-wrap:anywhere}"
             "h1{margin:.2rem 0;font-size:2rem}h2{margin:1.4rem 0 .3rem;font-size:1.1rem}"
             "dl{display:grid;grid-template-columns:9rem minmax(0,1fr);gap:.2rem "
             ".6rem;margin:0}dt{color:#4d5768}dd{margin:0}"
             "form{display:flex;flex-wrap:wrap;gap:.4rem;margin-bottom:1.4rem}label{width:100%}"
             "input{flex:1;min-width:0}input,button{padding:.5rem;font:inherit}"
             "</style></head><body><main>\n");
    if (page.has_search) {
        base_buffer_text(out, "<form action=\"/locate\"><label for=\"client\">Find a device by its "
                              "IP or MAC address</label>"
                              "<input id=\"client\" name=\"client\" autocapitalize=\"off\" "
                              "required><button>Find</button></form>\n");
    }
}

static void put_fact(base_buffer *out, const char *name, const char *value) {
    if (value) {
        base_html_put(out, "<dt>", name, "</dt>");
        base_html_put(out, "<dd>", value, "</dd>\n");
    }
}

static void end_page(base_buffer *out, const json_t *answer) {
    static const char *const facts[][2] = {{"jack", "jack"},       {"switch", "switch"},
                                           {"port", "port"},       {"IP address", "ip"},
                                           {"MAC address", "mac"}, {"last seen", "seen"}};
    if (base_json_text(answer, "ip", NULL)) {
        base_buffer_text(out, "<h2>On the network</h2><dl>\n");
        for (size_t i = 0; i < BASE_COUNT(facts); i++) {
            put_fact(out, facts[i][0], base_json_text(answer, facts[i][1], NULL));
        }
        base_buffer_text(out, "</dl>\n");
    }
    base_buffer_text(out, "</main></body></html>\n");
}

static void put_heading(base_buffer *out, const held_location *location) {
    const char *room = civic_address_value(location->address, CIVIC_ROOM);
    const char *unit = civic_address_value(location->address, CIVIC_UNIT);
    const char *other = civic_address_value(location->address, CIVIC_LOC);
    if (room || unit) {
        base_html_put(out, room ? "<h1>Room " : "<h1>Unit ", room ? room : unit, "</h1>\n");
    } else {
        base_html_put(out, "<h1>", other ? other : "No known room", "</h1>\n");
    }
    if (base_json_text(location->answer, "jack", NULL)) {
        base_html_put(out, "<p>Jack <b>", base_json_text(location->answer, "jack", ""),
                      "</b></p>\n");
    } else if (!location->by_port) {
        base_buffer_text(out,
                         "<p>This does not come from a jack of its own, so it may be rough.</p>\n");
    }
}

void held_page_location(base_buffer *out, held_page page, const held_location *location) {
    start_page(out, page);
    base_buffer_printf(out, "<p>The network has %s device in</p>\n",
                       page.is_for_another ? "that" : "this");
    put_heading(out, location);
    BASE_BUFFER(building, CIVIC_LINE_MAX);
    base_html_put(out, "<h2>Address</h2><p>", civic_building_spell(&building, location->address),
                  "</p><dl>\n");
    for (civic_address rest = location->address; rest.count > 0;) {
        const civic_field *ordered[CIVIC_FIELDS_MAX];
        const size_t count =
            civic_address_in_schema_order(civic_address_take_language(&rest), ordered);
        for (size_t i = 0; i < count; i++) {
            const civic_element *element = ordered[i]->element;
            BASE_BUFFER(name, 4 * CIVIC_VALUE_MAX);
            base_buffer_text(&name, element->label[0] ? element->label : element->name);
            if (ordered[i]->lang[0]) {
                base_buffer_printf(&name, " (%s)", ordered[i]->lang);
            }
            put_fact(out, base_buffer_string(&name), ordered[i]->value);
        }
    }
    for (civic_position_part part = 0; part < CIVIC_POSITION_PARTS; part++) {
        char text[CIVIC_POSITION_TEXT_MAX];
        put_fact(out, civic_position_names[part],
                 civic_position_spell(&location->position, part, text));
    }
    base_buffer_text(out, "</dl>\n");
    end_page(out, location->answer);
}

void held_page_error(base_buffer *out, held_page page, held_error error, const json_t *answer) {
    start_page(out, page);
    base_html_put(out, "<h1>No location</h1>\n<p>The reason: ", error.message, ".</p>\n");
    end_page(out, answer);
}
