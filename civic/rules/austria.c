// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/austria.h"

#include "civic/address.h"

#include <ctype.h>

#define FIELD(text, id)                                                                            \
    { .name = (text), .element = CIVIC_##id }

const civic_austria_field civic_austria_fields[CIVIC_AUSTRIA_FIELD_COUNT] = {
    FIELD("Bundesland", A1),
    FIELD("Politischer Bezirk", A2),
    FIELD("Gemeindename", A3),
    FIELD("Gemeindekennziffer", A3),
    FIELD("Ortschaftsname", A4),
    FIELD("Ortschaftskennziffer", A4),
    FIELD("Katastralgemeindename", A5),
    FIELD("Katastralgemeindenummer", A5),
    FIELD("Strassenname", RD),
    FIELD("Strassenkennziffer", RD),
    FIELD("Hausnummerntext", HNO),
    FIELD("Hausnummer - 1. Teil - Nummer", HNO),
    FIELD("Hausnummer - 1. Teil - Buchstabe", HNO),
    FIELD("Hausnummer - Verbindungszeichen Teil 1 -> Bis", HNO),
    FIELD("Hausnummer - Bis-Nummer", HNO),
    FIELD("Hausnummer - Bis-Buchstabe", HNO),
    FIELD("Hausnummernbereich", HNO),
    FIELD("Hausnummer - Verbindungszeichen Teil Bis -> Teil 2", HNO),
    FIELD("Hausnummer - 2. Teil - Nummer", HNO),
    FIELD("Hausnummer - 2. Teil - Buchstabe", HNO),
    FIELD("Hausnummer - Verbindungszeichen Teil 2 -> Teil 3", HNO),
    FIELD("Hausnummer - 3. Teil - Nummer", HNO),
    FIELD("Hausnummer - 3. Teil - Buchstabe", HNO),
    FIELD("Gebaeudeunterscheidung", HNO),
    FIELD("Tuernummer", HNO),
    FIELD("Topnummer", HNO),
    FIELD("Lagebeschreibung", HNO),
    FIELD("Lage", FLR),
    FIELD("Stockwerk", FLR),
    FIELD("Postleitzahl", PC),
    FIELD("Postleitzahlengebiet", PCN),
    FIELD("Vulgoname", NAM),
    FIELD("Hofname", LMK),
    {"Adresscode", CIVIC_ADDCODE, 7, "AdrCD"},
    {"Adresssubcode", CIVIC_ADDCODE, 3, "AdrsubCD"},
    {"Objektnummer", CIVIC_ADDCODE, 7, "ObjNr"},
    {"Nutzungseinheitenlaufnummer", CIVIC_ADDCODE, 4, "NtzLnr"},
};

// Positions within a house number.
enum {
    TEXT = 0,
    NUMBER_1 = 1,
    LETTER_1 = 2,
    LETTER_BIS = 5,
    LETTER_2 = 9,
    LETTER_3 = 12,
    DOOR = 14
};

size_t civic_austria_fields_of(const civic_element *element, size_t *count) {
    size_t first = 0;
    *count = 0;
    for (size_t i = CIVIC_AUSTRIA_FIELD_COUNT; i-- > 0;) {
        if (civic_element_is(element, civic_austria_fields[i].element)) {
            first = i;
            ++*count;
        }
    }
    return first;
}

// Whether a lone value is the second of a pair: a code rather than a name, a floor rather than a
// position.
static bool reads_as_second(const civic_element *element, base_bytes value) {
    if (civic_element_is(element, CIVIC_FLR)) {
        return isdigit(value.data[0]) || value.data[0] == '-' ||
               base_bytes_equal(value, base_bytes_of("EG"));
    }
    uint32_t code;
    return base_bytes_number(value, UINT32_MAX, &code);
}

// A lone value keeps the semicolon only where it would be taken for the other one.
static void join_pair(base_buffer *out, const civic_element *element, const base_bytes pair[]) {
    const bool both = pair[0].length > 0 && pair[1].length > 0;
    const size_t lone = pair[0].length > 0 ? 0 : 1;
    base_buffer_put(out, pair[0]);
    if (both || reads_as_second(element, pair[lone]) != (lone == 1)) {
        base_buffer_byte(out, ';');
    }
    base_buffer_put(out, pair[1]);
}

static const char *join_codes(base_buffer *out, const civic_austria_record *record, size_t first,
                              size_t count, size_t *culprit) {
    const char *separator = "";
    for (size_t i = first; i < first + count; i++) {
        const base_bytes value = record->values[i];
        uint32_t code;
        if (value.length == 0) {
            continue;
        }
        if (value.length != civic_austria_fields[i].digits ||
            !base_bytes_number(value, UINT32_MAX, &code)) {
            *culprit = i;
            return "does not have the register's number of digits (7, 3, 7 and 4 for the four "
                   "codes); restore any leading zeros, and format the column as text";
        }
        base_buffer_printf(out, "%s%s=", separator, civic_austria_fields[i].key);
        base_buffer_put(out, value);
        separator = ";";
    }
    return NULL;
}

const char *civic_austria_join(base_buffer *out, const civic_austria_record *record,
                               const civic_element *element, size_t *culprit) {
    size_t count;
    const size_t first = civic_austria_fields_of(element, &count);
    const base_bytes *values = &record->values[first];
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        if (values[i].length > 0) {
            any = true;
            *culprit = first + i;
            if (count > 1 && memchr(values[i].data, ';', values[i].length)) {
                return "has a semicolon, which separates the register's fields; remove it";
            }
        }
    }
    if (!any) {
        return NULL;
    }
    if (civic_element_is(element, CIVIC_ADDCODE)) {
        return join_codes(out, record, first, count, culprit);
    }
    if (count == 2) {
        join_pair(out, element, values);
        return NULL;
    }
    // A door number alone would replace the whole house number that the row inherits.
    if (civic_element_is(element, CIVIC_HNO) &&
        values[TEXT].length + values[NUMBER_1].length == 0) {
        return "is part of a house number whose start is missing; repeat the building's house "
               "number in this row";
    }
    for (size_t i = 0; i < count; i++) {
        base_buffer_text(out, i > 0 ? ";" : "");
        base_buffer_put(out, values[i]);
    }
    return NULL;
}

bool civic_austria_split(civic_austria_record *record, const civic_element *element,
                         const char *value) {
    size_t count;
    const size_t first = civic_austria_fields_of(element, &count);
    civic_austria_record parts = *record;
    base_bytes rest = base_bytes_of(value);
    const bool lone_second = count == 2 && !strchr(value, ';') && reads_as_second(element, rest);
    for (size_t i = first + lone_second; i < first + count; i++) {
        const char *key = civic_austria_fields[i].key;
        if (key && !base_bytes_start_with(rest, base_bytes_of(key))) {
            continue;
        }
        const base_bytes part = count == 1 ? rest : base_bytes_take_until(&rest, ';');
        parts.values[i] = base_bytes_trim(base_bytes_after(part, key ? strlen(key) + 1 : 0));
    }
    BASE_BUFFER(joined, 2 * CIVIC_VALUE_MAX);
    size_t culprit;
    if (civic_austria_join(&joined, &parts, element, &culprit) ||
        strcmp(base_buffer_string(&joined), value) != 0) {
        return false;
    }
    *record = parts;
    return true;
}

void civic_austria_house_number(base_buffer *out, const char *value) {
    const size_t start = out->length;
    bool follows_value = false;
    base_bytes rest = base_bytes_of(value);
    for (size_t i = 0; rest.length > 0; i++) {
        const base_bytes part = base_bytes_trim(base_bytes_take_until(&rest, ';'));
        const bool is_letter = i == LETTER_1 || i == LETTER_BIS || i == LETTER_2 || i == LETTER_3;
        if (part.length > 0 && out->length > start && !(is_letter && follows_value)) {
            base_buffer_byte(out, ' ');
        }
        base_buffer_put(out, part);
        follows_value = part.length > 0;
    }
}

bool civic_austria_names_unit(const char *house_number) {
    base_bytes rest = base_bytes_of(house_number);
    for (size_t i = 0; rest.length > 0; i++) {
        if (base_bytes_take_until(&rest, ';').length > 0 && i >= DOOR) {
            return true;
        }
    }
    return false;
}

bool civic_austria_same_house(const char *a, const char *b) {
    base_bytes rest_a = base_bytes_of(a);
    base_bytes rest_b = base_bytes_of(b);
    bool same = true;
    for (size_t i = 0; same && i <= LETTER_3; i++) {
        same = base_bytes_equal(base_bytes_take_until(&rest_a, ';'),
                                base_bytes_take_until(&rest_b, ';'));
    }
    return same;
}
