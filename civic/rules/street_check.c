// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/street_check.h"

#include <ctype.h>
#include <strings.h>

#define DIGITS "0123456789"

// "12 Example Way" or "12B Example Way", but not "5th Avenue", "17. Juni" or "104 Avenue".
static bool starts_with_number(const char *street) {
    static const char *const kinds[] = {"street", "st", "avenue", "ave", "road", "rd", "mile"};
    const char *rest = street + strspn(street, DIGITS);
    if (rest == street) {
        return false;
    }
    rest += isalpha((unsigned char)*rest) != 0;
    rest += *rest == ',';
    if (*rest++ != ' ') {
        return false;
    }
    const size_t length = strcspn(rest, " .");
    for (size_t i = 0; i < BASE_COUNT(kinds); i++) {
        if (length == strlen(kinds[i]) && strncasecmp(rest, kinds[i], length) == 0 &&
            (strlen(rest) <= strlen(kinds[i]) + strlen(" NW") || strcmp(kinds[i], "mile") == 0)) {
            return false;
        }
    }
    return true;
}

// It has two commas, or a postcode after one or after a state.
static bool is_whole_address(const char *street) {
    enum { POSTCODE_DIGITS_MIN = 4 };
    const char *comma = strchr(street, ',');
    bool is = comma && strchr(comma + 1, ',');
    for (const char *at = street; *at; at++) {
        const size_t digits = strspn(at, DIGITS);
        const bool follows_state = at - street > 4 && at[-4] == ' ' &&
                                   isupper((unsigned char)at[-3]) &&
                                   isupper((unsigned char)at[-2]) && at[-1] == ' ';
        is |= (digits >= POSTCODE_DIGITS_MIN && comma && at > comma) ||
              (digits > POSTCODE_DIGITS_MIN && follows_state);
    }
    return is;
}

void civic_check_street(civic_address address, base_origin origin, base_findings *findings) {
    const civic_field *street = civic_address_find(address, &civic_elements[CIVIC_RD], NULL);
    if (!street) {
        return;
    }
    if (is_whole_address(street->value)) {
        base_warning(findings, civic_field_origin(street, origin),
                     "the street '%s' holds a whole address; cut it into columns, as with --split "
                     "'HEADER={number} {street}, {city}, {state} {zip}'",
                     street->value);
        return;
    }
    if (!civic_address_value(address, CIVIC_HNO) && starts_with_number(street->value)) {
        base_warning(
            findings, civic_field_origin(street, origin),
            "the street '%s' starts with a house number, and the address has none; give it "
            "a column, as with --split 'HEADER={number} {street}'",
            street->value);
    }
    if (base_string_same(civic_address_value(address, CIVIC_COUNTRY), "US") &&
        !civic_address_value(address, CIVIC_A3) && !civic_address_value(address, CIVIC_A4) &&
        !civic_address_value(address, CIVIC_PCN)) {
        base_warning(findings, origin, "the address has a street but no city; add one");
    }
}
