// SPDX-License-Identifier: MPL-2.0
#include "config/sheet/row_check.h"

#include "base/text.h"
#include "config/sheet/port_list.h"

#include <ctype.h>

static void check_purpose(const config_row *row, bool has_what, base_findings *findings) {
    const bool has_content = row->parent || row->address.count > 0;
    if (!row->name && !row->selector) {
        base_error(findings, row->place,
                   "the row has neither a name nor a selector; give it a name, or a port or "
                   "subnet to bind");
    } else if (!has_content && !(row->name && row->selector)) {
        base_error(findings, row->place,
                   "the row has no address; give it a parent or some elements");
    } else if (has_what && !row->selector) {
        base_error(findings, row->place,
                   "'what' belongs to a binding, but the row has no selector; move it to a row "
                   "that has one");
    }
}

// Merged cells are saved with their value in the first row only, and an empty cell would widen the
// binding.
static void check_gap(config_row_checker *checker, const config_row *row, base_findings *findings) {
    const config_selector *own = row->selector;
    const bool follows_jack = own && checker->jack_above.port.length > 0 &&
                              base_string_same(row->parent, checker->parent_above);
    if (follows_jack && own->scope == CONFIG_PORT) {
        base_warning(findings, row->place,
                     "the row has no switch, so it binds this port of every switch; repeat the "
                     "switch, or if that is meant, move the row above those that have one");
    } else if (follows_jack && own->scope == CONFIG_SWITCH && own->port.length == 0 &&
               civic_address_value(row->address, CIVIC_ROOM) &&
               base_bytes_equal(own->value, checker->jack_above.value)) {
        base_warning(findings, row->place,
                     "the row has no port, so it binds the whole switch to one room; add the "
                     "port, or if that is meant, move the row above the switch's ports");
    } else {
        checker->jack_above = own && own->scope == CONFIG_SWITCH ? *own : (config_selector){0};
        checker->parent_above = row->parent;
    }
}

void config_row_check(config_row_checker *checker, const config_row *row, bool has_what,
                      base_findings *findings) {
    check_purpose(row, has_what, findings);
    check_gap(checker, row, findings);
}

// "00:04:00:64:01:05", as Kea logs bytes; or a MAC with a group too few or too many.
static bool is_hex_with_colons(base_bytes text) {
    bool is = text.length >= sizeof "00:00:00:00" - 1 && text.length % 3 == 2;
    for (size_t i = 0; is && i < text.length; i++) {
        is = i % 3 == 2 ? text.data[i] == ':' : isxdigit(text.data[i]);
    }
    return is;
}

// NULL, or advice if the bytes look like something that is not matched as it seems to be.
static const char *doubt_about(base_bytes bytes) {
    if (!base_text_is_printable(bytes) || !base_text_is_ascii(bytes)) {
        return NULL;
    }
    const uint8_t *star = memchr(bytes.data, '*', bytes.length);
    if (star && !(star > bytes.data && star[-1] == ':' && star == bytes.data + bytes.length - 1)) {
        return "the only wildcard is ':*' at the end, so bind each one by itself";
    }
    if (memmem(bytes.data, bytes.length, ", ", 2)) {
        return "if it is a list, bind each one by itself";
    }
    return is_hex_with_colons(bytes) ? "if it stands for bytes, write 0x and the digits alone"
                                     : NULL;
}

void config_selector_check(const config_selector *selector, base_place place,
                           base_findings *findings) {
    static const config_part parts[] = {CONFIG_SWITCH, CONFIG_PORT};
    const char *several = config_port_list_kind(selector->port);
    if (several) {
        base_warning(findings, place,
                     "port '%.*s' is %s, which matches nothing unless its switch is described; "
                     "give the switch a switch-format, or bind each port by itself",
                     (int)selector->port.length, (const char *)selector->port.data, several);
        return;
    }
    for (size_t i = 0; i < BASE_COUNT(parts); i++) {
        base_bytes value;
        const char *doubt =
            config_selector_part(selector, parts[i], &value) ? doubt_about(value) : NULL;
        // A relay may really send it, and then nothing could make --strict pass.
        if (doubt) {
            base_notice(findings, place, "%s '%.*s' is matched letter for letter; %s",
                        config_part_names[parts[i]], (int)value.length, (const char *)value.data,
                        doubt);
        }
    }
}
