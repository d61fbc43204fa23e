// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/lines.h"

#define LINE(...)                                                                                  \
    {                                                                                              \
        (const civic_element_id[]){__VA_ARGS__},                                                   \
            sizeof((const civic_element_id[]){__VA_ARGS__}) / sizeof(civic_element_id)             \
    }

const civic_line civic_street_line =
    LINE(CIVIC_PRM, CIVIC_PRD, CIVIC_STP, CIVIC_STPS, CIVIC_RD, CIVIC_STS, CIVIC_POD, CIVIC_POM);
const civic_line civic_number_line = LINE(CIVIC_HNP, CIVIC_HNO, CIVIC_HNS);

static const civic_line names = LINE(CIVIC_BLD, CIVIC_LMK, CIVIC_LMKP);
static const civic_line surroundings =
    LINE(CIVIC_RDSEC, CIVIC_RDBR, CIVIC_RDSUBBR, CIVIC_PN, CIVIC_MP, CIVIC_A6, CIVIC_A5, CIVIC_A4,
         CIVIC_A3, CIVIC_A2, CIVIC_A1, CIVIC_COUNTRY);

// Elsewhere the number follows the street.
static const char number_first[] =
    "AU CA DZ FR GB HK IE IN JM KE LK LU MA MC MY NG NZ PH PK PR SG TH TN US VN ZA";

bool civic_line_has(const civic_line *line, const civic_element *element) {
    for (size_t i = 0; i < line->count; i++) {
        if (civic_element_is(element, line->ids[i])) {
            return true;
        }
    }
    return false;
}

// Each value follows `separator`, unless it is the first since `start`.
static void put_values(base_buffer *out, size_t start, const civic_line *line,
                       civic_address address, const char *separator) {
    for (size_t i = 0; i < line->count; i++) {
        const char *value = civic_address_value(address, line->ids[i]);
        if (value) {
            base_buffer_text(out, out->length > start ? separator : "");
            base_buffer_text(out, value);
        }
    }
}

const char *civic_line_spell(base_buffer *out, const civic_line *line, civic_address address) {
    put_values(out, out->length, line, address, " ");
    return base_buffer_string(out);
}

const char *civic_building_spell(base_buffer *out, civic_address address) {
    const char *country = civic_address_value(address, CIVIC_COUNTRY);
    const bool is_number_first = country && strstr(number_first, country);
    BASE_BUFFER(street, CIVIC_LINE_MAX);
    put_values(&street, 0, is_number_first ? &civic_number_line : &civic_street_line, address, " ");
    put_values(&street, 0, is_number_first ? &civic_street_line : &civic_number_line, address, " ");

    const size_t start = out->length;
    put_values(out, start, &names, address, ", ");
    base_buffer_text(out, out->length > start && street.length > 0 ? ", " : "");
    base_buffer_put(out, base_buffer_bytes(&street));
    put_values(out, start, &surroundings, address, ", ");
    return base_buffer_string(out);
}
