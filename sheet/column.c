// SPDX-License-Identifier: MPL-2.0
#include "sheet/column.h"

#include "base/text.h"
#include "civic/position.h"
#include "civic/rules/austria.h"
#include "config/switches.h"

#include <ctype.h>

enum { FOLDED_MAX = 512 };

#define ELEMENT(id, ...)                                                                           \
    { SHEET_COLUMN_ELEMENT, 0, &civic_elements[CIVIC_##id], __VA_ARGS__ }
#define PART(id, ...)                                                                              \
    { SHEET_COLUMN_PART, CONFIG_##id, NULL, __VA_ARGS__ }
#define OTHER(id, ...)                                                                             \
    { SHEET_COLUMN_##id, 0, NULL, __VA_ARGS__ }
#define POSITION(id)                                                                               \
    { SHEET_COLUMN_POSITION, CIVIC_##id, NULL, false }
#define ANY false
#define BY_RULE true

const char *const sheet_switch_headers[SHEET_SWITCH_COLUMN_COUNT] = {
    CONFIG_SWITCH_ID_NAME, CONFIG_SWITCH_RELAY_NAME, "switch-format"};

// Beside these: each selector part and column of a switch, each element's name and label, and each
// register field.
static const struct {
    const char *header;
    sheet_column column;
} others[] = {
    {"name", OTHER(NAME, ANY)},
    {"parent", OTHER(PARENT, ANY)},
    {"lang", OTHER(LANG, ANY)},
    {"language", OTHER(LANG, ANY)},
    {"what", OTHER(WHAT, ANY)},
    {"mask", OTHER(MASK, ANY)},
    {"masks", OTHER(MASK, ANY)},
    {"mask bits", OTHER(MASK, ANY)},
    {"netmask", OTHER(MASK, ANY)},
    {"subnet mask", OTHER(MASK, ANY)},
    {"prefix length", OTHER(MASK, ANY)},
    {"jack", OTHER(JACK, ANY)},
    {"note", OTHER(COMMENT, ANY)},
    {"notes", OTHER(COMMENT, ANY)},
    {"standing", OTHER(STANDING, ANY)},
    {"latitude", POSITION(LATITUDE)},
    {"lat", POSITION(LATITUDE)},
    {"longitude", POSITION(LONGITUDE)},
    {"lon", POSITION(LONGITUDE)},
    {"long", POSITION(LONGITUDE)},
    {"lng", POSITION(LONGITUDE)},
    {"radius", POSITION(RADIUS)},
    {"elin", POSITION(ELIN)},

    {"remote-id", PART(SWITCH, ANY)},
    {"circuit-id", PART(PORT, ANY)},
    {"interface-id", PART(PORT, ANY)},
    {"mac address", PART(MAC, ANY)},
    {"province", ELEMENT(A1, ANY)},
    {"town", ELEMENT(A3, ANY)},
    {"neighbourhood", ELEMENT(A5, ANY)},
    {"road", ELEMENT(RD, ANY)},
    {"street name", ELEMENT(RD, ANY)},
    {"number", ELEMENT(HNO, ANY)},
    {"postal code", ELEMENT(PC, ANY)},
    {"zip", ELEMENT(PC, ANY)},
    {"zip code", ELEMENT(PC, ANY)},
    {"suite", ELEMENT(UNIT, ANY)},
    {"apartment", ELEMENT(UNIT, ANY)},
    {"desk", ELEMENT(SEAT, ANY)},
    // German words that are not only the register's.
    {"Bundesland", ELEMENT(A1, ANY)},
    {"Stadt", ELEMENT(A3, ANY)},
    {"Strasse", ELEMENT(RD, ANY)},
    {"Hausnummer", ELEMENT(HNO, ANY)},
    {"Postleitzahl", ELEMENT(PC, ANY)},
    // Those of Skype for Business and Teams.
    {"ChassisID", PART(SWITCH, ANY)},
    {"PortID", PART(PORT, ANY)},
    {"PortIDSubType", OTHER(IGNORED, BY_RULE)},
    {"CompanyName", ELEMENT(NAM, ANY)},
    {"PreDirectional", ELEMENT(PRD, ANY)},
    {"PostDirectional", ELEMENT(POD, ANY)},
    {"Description", OTHER(IGNORED, BY_RULE)},
    {"Location", ELEMENT(LOC, BY_RULE)},
};

// The known header with this number, or NULL after the last.
static const char *known(size_t number, sheet_column *column) {
    if (number < CONFIG_PART_COUNT) {
        *column = (sheet_column){.kind = SHEET_COLUMN_PART, .index = number};
        return config_part_names[number];
    }
    number -= CONFIG_PART_COUNT;
    if (number < SHEET_SWITCH_COLUMN_COUNT) {
        *column = (sheet_column){.kind = SHEET_COLUMN_SWITCH, .index = number};
        return sheet_switch_headers[number];
    }
    number -= SHEET_SWITCH_COLUMN_COUNT;
    if (number < BASE_COUNT(others)) {
        *column = others[number].column;
        return others[number].header;
    }
    number -= BASE_COUNT(others);
    if (number / 2 < CIVIC_ELEMENT_COUNT) {
        *column =
            (sheet_column){.kind = SHEET_COLUMN_ELEMENT, .element = &civic_elements[number / 2]};
        return number % 2 == 0 ? column->element->name : column->element->label;
    }
    number -= (size_t)2 * CIVIC_ELEMENT_COUNT;
    if (number < CIVIC_AUSTRIA_FIELD_COUNT) {
        *column = (sheet_column){.kind = SHEET_COLUMN_REGISTER, .index = number};
        return civic_austria_fields[number].name;
    }
    return NULL;
}

static const char *fold(base_buffer *out, base_bytes header) {
    static const char *const spellings[][2] = {
        {"ä", "ae"}, {"ö", "oe"},       {"ü", "ue"},      {"Ä", "ae"}, {"Ö", "oe"}, {"Ü", "ue"},
        {"ß", "ss"}, {"\xcc\x88", "e"}, {"\xc2\xa0", ""}, {"–", ""},   {"→", ""},
    };
    while (header.length > 0 && !out->failed) {
        const uint8_t byte = header.data[0];
        size_t i = byte < 0x80 ? BASE_COUNT(spellings) : 0;
        while (i < BASE_COUNT(spellings) &&
               !base_bytes_start_with(header, base_bytes_of(spellings[i][0]))) {
            i++;
        }
        if (i < BASE_COUNT(spellings)) {
            base_buffer_text(out, spellings[i][1]);
        } else if (!strchr(" \t\r\n-_.>',=", byte)) {
            base_buffer_byte(out, (uint8_t)tolower(byte));
        }
        header = base_bytes_after(header, i < BASE_COUNT(spellings) ? strlen(spellings[i][0]) : 1);
    }
    return base_buffer_string(out);
}

static bool folds_to(base_bytes header, const char *folded) {
    BASE_BUFFER(own, FOLDED_MAX);
    return strcmp(fold(&own, header), folded) == 0;
}

bool sheet_column_same(base_bytes a, base_bytes b) {
    BASE_BUFFER(folded, FOLDED_MAX);
    return folds_to(a, fold(&folded, b));
}

sheet_column sheet_column_named(base_bytes header, base_arena *arena) {
    sheet_column column = {.kind = SHEET_COLUMN_ELEMENT,
                           .element = civic_element_named(header, arena)};
    if (column.element) {
        return column;
    }
    BASE_BUFFER(storage, FOLDED_MAX);
    const char *folded = fold(&storage, header);
    // The spelling in the draft that led to RFC 5774.
    folded = strcmp(folded, "adressubcode") == 0 ? "adresssubcode" : folded;
    const char *name;
    for (size_t i = 0; folded[0] && (name = known(i, &column)); i++) {
        if (tolower(name[0]) == folded[0] && folds_to(base_bytes_of(name), folded)) {
            return column;
        }
    }
    return (sheet_column){0};
}

const char *sheet_column_nearest(const char *header) {
    const char *nearest = NULL;
    sheet_column column;
    const char *name;
    for (size_t i = 0; (name = known(i, &column)); i++) {
        nearest = column.only_by_rule ? nearest : base_text_nearer(header, nearest, name);
    }
    return nearest;
}

const char *sheet_column_meant(const char *header) {
    // Words of their own that are one letter from a known header.
    static const char *const words[] = {"site", "sites", "date",  "part",  "post",  "sort",
                                        "rack", "pack",  "lane",  "roof",  "root",  "task",
                                        "node", "rate",  "stage", "store", "count", "glass"};
    BASE_BUFFER(storage, FOLDED_MAX);
    const char *folded = fold(&storage, base_bytes_of(header));
    bool is_word = strlen(folded) < 4 || strpbrk(folded, "0123456789");
    for (size_t i = 0; i < BASE_COUNT(words); i++) {
        is_word |= strcmp(folded, words[i]) == 0;
    }
    const char *meant = NULL;
    sheet_column first;
    sheet_column column;
    const char *name;
    for (size_t i = 0; !is_word && (name = known(i, &column)); i++) {
        BASE_BUFFER(other, FOLDED_MAX);
        fold(&other, base_bytes_of(name));
        if (column.only_by_rule || other.length < 4 || other.length > strlen(folded) + 1 ||
            strlen(folded) > other.length + 1 ||
            base_text_distance(folded, base_buffer_string(&other)) > 1) {
            continue;
        }
        if (meant && !sheet_column_equal(&first, &column)) {
            return NULL;
        }
        // An element's everyday name comes after its code.
        meant = name;
        first = column;
    }
    return meant;
}

bool sheet_column_equal(const sheet_column *a, const sheet_column *b) {
    return a->kind == b->kind && a->index == b->index &&
           (a->kind != SHEET_COLUMN_ELEMENT || civic_element_same(a->element, b->element));
}

sheet_cell_kind sheet_column_cell_kind(const sheet_column *column) {
    static const sheet_cell_kind kinds[CIVIC_ELEMENT_COUNT] = {
        [CIVIC_HNO] = SHEET_CELL_NUMBER,   [CIVIC_PC] = SHEET_CELL_NUMBER,
        [CIVIC_POBOX] = SHEET_CELL_NUMBER, [CIVIC_ADDCODE] = SHEET_CELL_NUMBER,
        [CIVIC_HNS] = SHEET_CELL_CODE,     [CIVIC_RDSEC] = SHEET_CELL_CODE,
        [CIVIC_BLD] = SHEET_CELL_CODE,     [CIVIC_FLR] = SHEET_CELL_CODE,
        [CIVIC_UNIT] = SHEET_CELL_CODE,    [CIVIC_ROOM] = SHEET_CELL_CODE,
        [CIVIC_SEAT] = SHEET_CELL_CODE,    [CIVIC_PN] = SHEET_CELL_CODE,
    };
    if (column->kind == SHEET_COLUMN_REGISTER) {
        return kinds[civic_austria_fields[column->index].element];
    }
    if (column->kind == SHEET_COLUMN_ELEMENT && civic_element_is_listed(column->element)) {
        return kinds[column->element - civic_elements];
    }
    return column->kind == SHEET_COLUMN_PART || column->kind == SHEET_COLUMN_SWITCH
               ? SHEET_CELL_CODE
               : SHEET_CELL_TEXT;
}
