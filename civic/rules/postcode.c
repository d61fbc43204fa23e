// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/postcode.h"

#include <ctype.h>

// In a shape, 0 is a digit, 1 a digit other than zero, A a letter, and X a letter or digit.
static const struct {
    const char *countries;
    const char *shapes;
} postcodes[] = {
    {"AU DK NO NZ PH ZA", "0000"},
    {"AT BE CH HU LI LU", "1000"},
    {"DE ES FI FR IT KR MX MY TR UA", "00000"},
    {"CN RO SG", "000000"},
    {"BR", "00000-000|00000000"},
    {"CA", "A0A 0A0|A0A0A0"},
    {"CZ GR SE", "100 00|10000"},
    {"GB GG IM JE", "A0 0AA|A0X 0AA|AA0 0AA|AA0X 0AA"},
    {"IE", "A0X XXXX"},
    {"IN", "100 000|100000"},
    {"JP", "000-0000|0000000"},
    {"MT", "AAA 0000"},
    {"NL", "1000 AA|1000AA"},
    {"PL", "00-000|00000"},
    {"PT", "1000-000"},
    {"SK", "000 00|00000"},
    {"US", "00000|00000-0000|000000000"},
};

static const char *shapes_of(const char *country) {
    for (size_t i = 0; country && strlen(country) == 2 && i < BASE_COUNT(postcodes); i++) {
        if (strstr(postcodes[i].countries, country)) {
            return postcodes[i].shapes;
        }
    }
    return "";
}

static bool suits(uint8_t byte, uint8_t kind) {
    switch (kind) {
    case '0':
        return isdigit(byte) != 0;
    case '1':
        return isdigit(byte) && byte != '0';
    case 'A':
        return isalpha(byte) != 0;
    case 'X':
        return isalnum(byte) != 0;
    default:
        return byte == kind;
    }
}

// "3731 De" is the start of "3731 De Bilt".
static bool has_mixed_case(base_bytes value) {
    bool has_upper = false;
    bool has_lower = false;
    for (size_t i = 0; i < value.length; i++) {
        has_upper |= isupper(value.data[i]) != 0;
        has_lower |= islower(value.data[i]) != 0;
    }
    return has_upper && has_lower;
}

bool civic_postcode_fits(const char *country, base_bytes value) {
    for (base_bytes rest = base_bytes_of(shapes_of(country)); rest.length > 0;) {
        const base_bytes shape = base_bytes_take_until(&rest, '|');
        bool fits = shape.length == value.length;
        for (size_t i = 0; fits && i < shape.length; i++) {
            fits = suits(value.data[i], shape.data[i]);
        }
        if (fits) {
            return !has_mixed_case(value);
        }
    }
    return false;
}

bool civic_postcode_lost_zero(const char *country, base_bytes value) {
    static const char *const zeros[] = {"0", "00"};
    uint32_t number;
    if (!base_bytes_number(value, UINT32_MAX, &number) || civic_postcode_fits(country, value)) {
        return false;
    }
    for (size_t i = 0; i < BASE_COUNT(zeros); i++) {
        BASE_BUFFER(padded, 16);
        base_buffer_text(&padded, zeros[i]);
        base_buffer_put(&padded, value);
        if (civic_postcode_fits(country, base_buffer_bytes(&padded))) {
            return true;
        }
    }
    return false;
}
