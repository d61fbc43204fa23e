// SPDX-License-Identifier: MPL-2.0
#include "sheet/row_check.h"

#include "base/text.h"
#include "civic/rules/fields.h"
#include "config/label.h"
#include "sheet/port_list.h"

#include <ctype.h>

static void check_purpose(const sheet_row *row, bool has_what, base_findings *findings) {
    const bool has_content = sheet_row_has_content(row);
    if (!row->name && !row->selector) {
        base_error(findings, row->origin,
                   "the row has neither a name nor a selector; give it a name, or a port or "
                   "subnet to bind");
    } else if (!has_content && !(row->selector && (row->name || (row->jack && row->jack[0])))) {
        base_error(findings, row->origin,
                   "the row has no address; give it a parent or some elements");
    } else if (has_what && !row->selector) {
        base_error(findings, row->origin,
                   "'what' belongs to a binding, but the row has no selector; move it to a row "
                   "that has one");
    }
}

// Merged cells are saved with their value in the first row only, and an empty cell would widen the
// binding.
static void check_gap(sheet_row_checker *checker, const sheet_row *row, base_findings *findings) {
    const config_selector *own = row->selector;
    const bool follows_jack = own && checker->jack_above.port.length > 0 &&
                              base_string_same(row->parent, checker->parent_above);
    if (follows_jack && own->scope == CONFIG_PORT) {
        base_warning(findings, row->origin,
                     "the row has no switch, so it binds this port of every switch; repeat the "
                     "switch, or if that is meant, move the row above those that have one");
    } else {
        checker->jack_above = own && own->scope == CONFIG_SWITCH ? *own : (config_selector){0};
        checker->parent_above = row->parent;
    }
}

typedef struct {
    bool has_ports;
    uint32_t whole_room_at; // The row that binds all of it to one room, or 0.
} switch_rows;

static void check_blank_port(sheet_row_checker *checker, const sheet_row *row,
                             base_findings *findings) {
    const config_selector *own = row->selector;
    switch_rows *seen = own && own->scope == CONFIG_SWITCH
                            ? base_map_put(&checker->switches, own->value, sizeof *seen, NULL)
                            : NULL;
    if (!seen) {
        return;
    }
    seen->has_ports |= own->port.length > 0;
    if (own->port.length == 0 && civic_address_has_room(row->address)) {
        seen->whole_room_at = row->origin.line;
    }
    if (seen->has_ports && seen->whole_room_at > 0) {
        base_warning(findings, base_origin_in(row->origin.file, seen->whole_room_at),
                     "the row has no port, so it binds the whole switch to one room; add the port, "
                     "or if that is meant, describe the switch and write *");
        seen->whole_room_at = 0;
    }
}

// A gym may have a name and no number, but one of several offices may not.
static void check_number(sheet_row_checker *checker, const sheet_row *row,
                         base_findings *findings) {
    const char *described = civic_address_value(row->address, CIVIC_LOC);
    const bool has_room = civic_address_has_room(row->address);
    if (!has_room && described && base_string_same(described, checker->room_described)) {
        base_notice(findings, row->origin,
                    "%s has no room, though the '%s' above it has one; until it has, it is coarse",
                    row->jack && row->jack[0] ? row->jack : "the row", described);
    }
    checker->room_described = has_room ? described : NULL;
}

static void check_merged(sheet_row_checker *checker, const sheet_row *row,
                         base_findings *findings) {
    static const civic_element_id ids[] = {CIVIC_FLR, CIVIC_ROOM};
    const char *building = civic_address_value(row->address, CIVIC_BLD);
    const bool goes_on = base_string_same(row->parent, checker->run_parent) &&
                         base_string_same(building, checker->run_building);
    // A gym may have a name and no number.
    const bool has_room = civic_address_level(row->address) >= CIVIC_LEVEL_PART;
    check_number(checker, row, findings);
    checker->run_parent = row->parent;
    checker->run_building = building;
    for (size_t i = 0; i < BASE_COUNT(ids); i++) {
        const bool is_filled =
            ids[i] == CIVIC_ROOM ? has_room : civic_address_value(row->address, ids[i]) != NULL;
        checker->was_filled[i] &= goes_on;
        if (!checker->was_filled[i]) {
            checker->blank_at[i] = 0;
        } else if (checker->blank_at[i] == 0 && !is_filled) {
            checker->blank_at[i] = row->origin.line;
        }
        // A room without the floor of the rooms above it needs no further proof.
        if (checker->blank_at[i] > 0 && (is_filled || has_room)) {
            base_warning(findings, base_origin_in(row->origin.file, checker->blank_at[i]),
                         "the row has no %s, though its neighbours have, as merged cells leave it; "
                         "fill it in, or import the workbook itself",
                         civic_elements[ids[i]].label);
            checker->blank_at[i] = 0;
            checker->was_filled[i] = false;
        }
        checker->was_filled[i] |= is_filled;
    }
}

void sheet_row_checker_free(sheet_row_checker *checker) {
    base_map_free(&checker->switches);
}

void sheet_row_check(sheet_row_checker *checker, const sheet_row *row, bool has_what,
                     base_findings *findings) {
    check_purpose(row, has_what, findings);
    check_gap(checker, row, findings);
    check_blank_port(checker, row, findings);
    const config_selector *own = row->selector;
    if (own && own->port.length > 0 && (row->parent || row->address.count > 0) &&
        !config_selector_equal(own, &checker->last_jack)) {
        checker->last_jack = *own;
        check_merged(checker, row, findings);
    }
}

void sheet_row_check_placing(sheet_row_checker *checker, const sheet_row *row,
                             base_findings *findings) {
    if (!base_string_same(row->jack, checker->last_placed)) {
        checker->last_placed = row->jack;
        check_merged(checker, row, findings);
    }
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

void sheet_port_check_remark(base_bytes port, base_origin origin, base_findings *findings) {
    if (port.length == 0 || port.data[port.length - 1] != ')' || !base_text_is_printable(port)) {
        return;
    }
    base_bytes rest = port;
    const base_bytes label = base_bytes_trim(base_bytes_take_until(&rest, '('));
    const base_bytes number = base_bytes_after(label, config_label_type_length(label));
    if (rest.length > 0 && number.length > 0 && isdigit(number.data[number.length - 1]) &&
        !memchr(number.data, ' ', number.length)) {
        base_warning(findings, origin,
                     "port '%.*s' has a remark in brackets, which a switch does not send; take it "
                     "out, as with --split 'HEADER={port} ({jack})'",
                     (int)port.length, (const char *)port.data);
    }
}

void sheet_selector_check(const config_selector *selector, base_origin origin,
                          base_findings *findings) {
    static const config_part parts[] = {CONFIG_SWITCH, CONFIG_PORT};
    sheet_port_check_remark(selector->port, origin, findings);
    const char *several = sheet_port_list_kind(selector->port);
    if (several) {
        base_warning(findings, origin,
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
            base_notice(findings, origin, "%s '%.*s' is matched letter for letter; %s",
                        config_part_names[parts[i]], (int)value.length, (const char *)value.data,
                        doubt);
        }
    }
}
