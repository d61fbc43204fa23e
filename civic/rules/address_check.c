// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/address_check.h"

#include "base/text.h"
#include "base/tool/ascii.h"
#include "civic/payload.h"
#include "civic/rules/austria.h"
#include "civic/rules/fields.h"
#include "civic/rules/language_check.h"
#include "civic/rules/postcode.h"
#include "civic/rules/street_check.h"

#include <ctype.h>
#include <strings.h>

// IANA's Location Types registry, as of 2024-07-08.
static const char *const place_types[] = {
    "aircraft",
    "airport",
    "arena",
    "automobile",
    "bank",
    "bar",
    "bicycle",
    "bus",
    "bus-station",
    "cafe",
    "campground",
    "care-facility",
    "classroom",
    "club",
    "construction",
    "convention-center",
    "detached-unit",
    "fire-station",
    "government",
    "hospital",
    "hotel",
    "industrial",
    "landmark-address",
    "library",
    "motorcycle",
    "municipal-garage",
    "museum",
    "office",
    "other",
    "outdoors",
    "parking",
    "phone-box",
    "place-of-worship",
    "post-office",
    "prison",
    "public",
    "public-transport",
    "residence",
    "restaurant",
    "school",
    "shopping-area",
    "stadium",
    "store",
    "street",
    "theater",
    "toll-booth",
    "town-hall",
    "train",
    "train-station",
    "truck",
    "underway",
    "unknown",
    "utilitybox",
    "warehouse",
    "waste-transfer-facility",
    "water",
    "water-facility",
    "watercraft",
    "youth-camp",
};

// One field under test, with all that its checks need.
typedef struct {
    civic_checker *checker;
    civic_address address;
    const char *country; // "" if it has none.
    civic_profile *profile;
    const civic_field *field;
    base_origin origin;
    base_findings *findings;
} subject;

static void check_country(const subject *s) {
    if (civic_iso3166_has_country(&s->checker->iso, s->country, s->findings)) {
        return;
    }
    const char *meant = civic_iso3166_meant(s->country);
    if (meant) {
        base_warning(s->findings, s->origin, "country %s is not in ISO 3166-1; did you mean %s?",
                     s->country, meant);
    } else {
        base_warning(s->findings, s->origin, "country %s is not in ISO 3166-1; check the code",
                     s->country);
    }
}

static bool is_in_other_script(const char *value) {
    BASE_BUFFER(plain, 4 * CIVIC_VALUE_MAX);
    if (!base_text_is_ascii(base_bytes_of(value))) {
        base_ascii_spell(&plain, value);
    }
    return !base_text_is_ascii(base_buffer_bytes(&plain));
}

// A translated name is not in the list, so one rendition that is will do. The list is in Latin
// letters, and says nothing about a name in others.
static void check_subdivision(const subject *s) {
    if (!s->country[0] || (s->profile && civic_profile_constrains(s->profile, CIVIC_A1)) ||
        s->field != civic_address_find(s->address, s->field->element, NULL)) {
        return;
    }
    for (size_t i = 0; i < s->address.count; i++) {
        const civic_field *field = &s->address.fields[i];
        if (field->element == s->field->element &&
            (is_in_other_script(field->value) ||
             civic_iso3166_has_subdivision(&s->checker->iso, s->country, field->value,
                                           s->findings))) {
            return;
        }
    }
    base_warning(s->findings, s->origin,
                 "A1 '%s' is no subdivision of %s in ISO 3166-2; write the part of its code that "
                 "follows '%s-'",
                 s->field->value, s->country, s->country);
}

static void check_postcode(const subject *s) {
    if (!(s->profile && civic_profile_constrains(s->profile, CIVIC_PC)) &&
        civic_postcode_lost_zero(s->country, base_bytes_of(s->field->value))) {
        base_warning(s->findings, s->origin,
                     "the postcode '%s' is too short for %s; it may have lost a leading zero",
                     s->field->value, s->country);
    }
}

static void check_place_type(const subject *s) {
    const char *value = s->field->value;
    const char *nearest = place_types[0];
    for (size_t i = 0; i < BASE_COUNT(place_types); i++) {
        if (strcmp(value, place_types[i]) == 0) {
            return;
        }
    }
    for (size_t i = 1; i < BASE_COUNT(place_types); i++) {
        nearest = base_text_nearer(value, nearest, place_types[i]);
    }
    base_warning(s->findings, s->origin,
                 "PLC '%s' is not one of IANA's place types; the nearest is '%s'", value, nearest);
}

// Japan has blocks and no street names; elsewhere an A6 without RD is RFC 4119's street.
static void check_street_group(const subject *s) {
    if (!civic_address_value(s->address, CIVIC_RD) && strcmp(s->country, "JP") != 0) {
        base_warning(s->findings, s->origin,
                     "A6 '%s' looks like a street, which RFC 5139 3.2 puts in RD; move it there",
                     s->field->value);
    }
}

static void check_road_part(const subject *s) {
    if (!civic_address_value(s->address, CIVIC_RD)) {
        base_warning(s->findings, s->origin,
                     "%s qualifies a road, but the address has no RD; add the road's name",
                     s->field->element->name);
    }
}

static void check_agreement(const subject *s) {
    const civic_field *first = civic_address_find(s->address, s->field->element, NULL);
    if (strcmp(first->value, s->field->value) != 0) {
        base_warning(
            s->findings, s->origin,
            "the renditions disagree on %s: '%s' and '%s'; make sure that they name one place",
            first->element->name, first->value, s->field->value);
    }
}

static const char *digits_of(base_buffer *out, const char *value) {
    for (; *value; value++) {
        if (isdigit((unsigned char)*value)) {
            base_buffer_byte(out, (uint8_t)*value);
        }
    }
    return base_buffer_string(out);
}

// The words of a floor or a room are translated, but not its number.
static void check_number_agreement(const subject *s) {
    const civic_field *first = civic_address_find(s->address, s->field->element, NULL);
    BASE_BUFFER(theirs, CIVIC_VALUE_MAX);
    BASE_BUFFER(ours, CIVIC_VALUE_MAX);
    if (first != s->field &&
        strcmp(digits_of(&theirs, first->value), digits_of(&ours, s->field->value)) != 0 &&
        theirs.length > 0 && ours.length > 0) {
        check_agreement(s);
    }
}

static const struct {
    civic_element_id element;
    void (*check)(const subject *s);
} element_checks[] = {
    {CIVIC_COUNTRY, check_country},       {CIVIC_A1, check_subdivision},
    {CIVIC_A6, check_street_group},       {CIVIC_PLC, check_place_type},
    {CIVIC_HNO, check_agreement},         {CIVIC_PC, check_agreement},
    {CIVIC_PRM, check_road_part},         {CIVIC_PRD, check_road_part},
    {CIVIC_STS, check_road_part},         {CIVIC_POD, check_road_part},
    {CIVIC_POM, check_road_part},         {CIVIC_RDSEC, check_road_part},
    {CIVIC_RDBR, check_road_part},        {CIVIC_RDSUBBR, check_road_part},
    {CIVIC_STP, check_road_part},         {CIVIC_FLR, check_number_agreement},
    {CIVIC_UNIT, check_number_agreement}, {CIVIC_ROOM, check_number_agreement},
    {CIVIC_SEAT, check_number_agreement}, {CIVIC_PC, check_postcode},
};

// U+FFFD, or UTF-8 that was read as Latin-1 and saved again: "MÃ¼nchen".
static bool looks_garbled(const char *value) {
    return strstr(value, "\xef\xbf\xbd") || strstr(value, "\xc3\x83\xc2") ||
           strstr(value, "\xc3\x83\xc5\xb8");
}

static bool is_placeholder(const char *value) {
    static const char *const placeholders[] = {"-",   "--",  "---",  "?",  "??",
                                               "???", "n/a", "null", "tbd"};
    for (size_t i = 0; i < BASE_COUNT(placeholders); i++) {
        if ((value[0] | 0x20) == placeholders[i][0] && strcasecmp(value, placeholders[i]) == 0) {
            return true;
        }
    }
    return false;
}

// An element that lacks its prefix falls into the namespace of the document around it.
static void check_extension(const subject *s) {
    const civic_element *element = s->field->element;
    const civic_element *meant = civic_element_listed(base_bytes_of(element->local));
    if (meant) {
        base_warning(s->findings, s->origin,
                     "%s is a private extension, which no client reads as the %s; to mean that, "
                     "put it in the namespace %s",
                     element->name, meant->name, meant->uri ? meant->uri : CIVIC_NAMESPACE);
    }
}

static void check_field(const subject *s) {
    for (size_t i = 0; i < BASE_COUNT(element_checks); i++) {
        if (civic_element_is(s->field->element, element_checks[i].element)) {
            element_checks[i].check(s);
        }
    }
    if (!civic_element_is_listed(s->field->element)) {
        check_extension(s);
    }
    if (is_placeholder(s->field->value)) {
        base_warning(s->findings, s->origin,
                     "%s '%s' looks like a placeholder, but would be sent as it is; leave it empty",
                     s->field->element->name, s->field->value);
    }
    // The register's columns make such values, also for a child that inherits another country.
    if (s->field->value[0] == ';' && s->country[0] && strcmp(s->country, "AT") != 0) {
        base_warning(s->findings, s->origin,
                     "%s '%s' is in the notation of Austria's register, but the country is %s; use "
                     "the column %s",
                     s->field->element->name, s->field->value, s->country, s->field->element->name);
    }
    if (looks_garbled(s->field->value)) {
        base_warning(s->findings, s->origin,
                     "%s '%s' looks garbled by a wrong encoding; type it again",
                     s->field->element->name, s->field->value);
    }
    if (s->profile) {
        civic_profile_check_field(s->profile, s->field, s->address, s->origin, s->findings);
    }
}

static civic_profile *profile_of(civic_checker *checker, const char *country,
                                 base_findings *findings) {
    if (checker->overridden || !country[0]) {
        return checker->override;
    }
    const int row = country[0] - 'A';
    const int column = country[1] - 'A';
    if (!checker->looked_for[row][column]) {
        checker->looked_for[row][column] = true;
        checker->profiles[row][column] = civic_profile_for(country, findings);
    }
    return checker->profiles[row][column];
}

// A value that joined several renditions is checked in the first.
static bool checked_already(civic_address address, const civic_field *field) {
    const civic_field *first = civic_address_find(address, field->element, NULL);
    return first != field && first->value == field->value;
}

static void check_size(civic_address address, base_origin origin, base_findings *findings) {
    BASE_BUFFER(payload, CIVIC_PAYLOAD_MAX);
    if (civic_payload_encode(&payload, address, CIVIC_WHAT_CLIENT, origin, findings) &&
        payload.length > CIVIC_PIECE_MAX) {
        base_warning(findings, origin,
                     "the payload is %zu bytes; over %d DHCPv4 sends it in pieces, which some "
                     "clients cannot join, and one that allows only 576-byte messages gets less "
                     "or nothing; shorten it if you can",
                     payload.length, CIVIC_PIECE_MAX);
    }
}

void civic_check_complete(civic_checker *checker, civic_address address, base_origin origin,
                          base_findings *findings) {
    const char *country = civic_address_value(address, CIVIC_COUNTRY);
    const civic_profile *profile = profile_of(checker, country ? country : "", findings);
    if (profile) {
        civic_profile_check_complete(profile, address, origin, findings);
    }
    civic_check_street(address, origin, findings);
}

void civic_check(civic_checker *checker, civic_address address, bool complete, base_origin origin,
                 base_findings *findings) {
    const civic_field *country = civic_address_find(address, &civic_elements[CIVIC_COUNTRY], NULL);
    const bool check_all = country && !country->inherited;
    subject s = {checker, address, country ? country->value : "", .findings = findings};
    s.profile = profile_of(checker, s.country, findings);
    for (civic_address rest = address; rest.count > 0;) {
        const civic_address rendition = civic_address_take_language(&rest);
        const char *lang = rendition.fields[0].lang;
        if (lang[0] && !rendition.fields[0].inherited && !civic_language_is_well_formed(lang)) {
            base_warning(findings, civic_field_origin(rendition.fields, origin),
                         "the language tag '%s' is not well-formed; write language, script and "
                         "region as in en, de-AT or sr-Latn-RS",
                         lang);
        }
        for (size_t i = 0; i < rendition.count; i++) {
            s.field = &rendition.fields[i];
            if ((check_all || !s.field->inherited) && !checked_already(address, s.field)) {
                s.origin = civic_field_origin(s.field, origin);
                check_field(&s);
            }
        }
    }
    if (complete) {
        civic_check_complete(checker, address, origin, findings);
    }
    if (country) {
        check_size(address, origin, findings);
    }
}

bool civic_check_zip(civic_address address, base_origin origin, base_findings *findings) {
    const civic_field *zip = civic_address_find(address, &civic_elements[CIVIC_PC], NULL);
    const char *country = civic_address_value(address, CIVIC_COUNTRY);
    return !zip || !zip->unguarded ||
           !civic_postcode_lost_zero(country, base_bytes_of(zip->value)) ||
           base_error(findings, civic_field_origin(zip, origin),
                      "the %s '%s' has lost a leading zero, as numbers do in a spreadsheet; "
                      "format the column as text and type it again",
                      base_string_same(country, "US") ? "ZIP code" : "postcode", zip->value);
}

static bool is_finer_than_street(civic_address address) {
    const char *number = civic_address_value(address, CIVIC_HNO);
    return civic_address_level(address) > CIVIC_LEVEL_STREET ||
           (number && civic_austria_names_unit(number));
}

void civic_check_for_port(civic_address address, base_origin origin, base_findings *findings) {
    if (!is_finer_than_street(address)) {
        base_warning(
            findings, origin,
            "the port's address has nothing finer than the street; add a building, floor or room");
    }
}

void civic_checker_free(civic_checker *checker) {
    civic_profile_free(checker->override);
    for (size_t row = 0; row < BASE_COUNT(checker->profiles); row++) {
        for (size_t column = 0; column < BASE_COUNT(checker->profiles[0]); column++) {
            civic_profile_free(checker->profiles[row][column]);
        }
    }
    civic_iso3166_free(&checker->iso);
}
