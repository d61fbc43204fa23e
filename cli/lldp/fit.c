// SPDX-License-Identifier: MPL-2.0
#include "cli/lldp/fit.h"

#include "base/text.h"
#include "base/tool/ascii.h"
#include "civic/payload.h"
#include "civic/rules/fields.h"
#include "civic/rules/lines.h"

#include <xxhash.h>

// What may go if space is short, the first first.
static const civic_element_id dispensable[] = {CIVIC_PLC, CIVIC_ADDCODE, CIVIC_POBOX, CIVIC_NAM,
                                               CIVIC_LMK, CIVIC_A2,      CIVIC_A5,    CIVIC_A4,
                                               CIVIC_PCN, CIVIC_SEAT,    CIVIC_PC,    CIVIC_A1};

bool cli_lldp_may_omit(const civic_element *element) {
    return !civic_element_is(element, CIVIC_COUNTRY) && !civic_element_is(element, CIVIC_A6) &&
           !civic_line_has(&civic_street_line, element) &&
           !civic_line_has(&civic_number_line, element);
}

static bool is_essential(const civic_element *element) {
    static const civic_element_id ids[] = {CIVIC_A3,      CIVIC_BLD,   CIVIC_UNIT,
                                           CIVIC_LOC,     CIVIC_RDSEC, CIVIC_RDBR,
                                           CIVIC_RDSUBBR, CIVIC_FLR,   CIVIC_ROOM};
    return !cli_lldp_may_omit(element) ||
           civic_line_has(&(civic_line){ids, BASE_COUNT(ids)}, element);
}

typedef struct {
    const cli_lldp_dialect *dialect;
    civic_draft kept;
    base_buffer *lost;
    base_arena *arena;
    base_findings *findings;
} fitting;

static void record_loss(fitting *f, const char *what) {
    base_buffer_printf(f->lost, "%s%s", f->lost->length > 0 ? ", " : "", what);
}

static void remove_at(civic_draft *draft, size_t at) {
    memmove(&draft->fields[at], &draft->fields[at + 1],
            (--draft->count - at) * sizeof draft->fields[0]);
}

// A switch that has one keyword for the street gets "N Alder Street" in it.
static void join(fitting *f, const civic_line *line, civic_element_id into) {
    if (!civic_address_value(civic_draft_address(&f->kept), into)) {
        return;
    }
    BASE_BUFFER(text, CIVIC_LINE_MAX);
    civic_line_spell(&text, line, civic_draft_address(&f->kept));
    for (size_t i = 0; i < line->count; i++) {
        const civic_field *field =
            civic_address_find(civic_draft_address(&f->kept), &civic_elements[line->ids[i]], NULL);
        if (field && line->ids[i] != into) {
            remove_at(&f->kept, (size_t)(field - f->kept.fields));
        }
    }
    const civic_field *joined =
        civic_address_find(civic_draft_address(&f->kept), &civic_elements[into], NULL);
    f->kept.fields[joined - f->kept.fields].value =
        base_arena_string(f->arena, base_buffer_bytes(&text));
}

// A room that only a later language has is better told in that one than not at all.
static void keep_first_language(fitting *f, civic_address whole) {
    const char *first = NULL;
    bool has_others = false;
    for (size_t i = 0; i < whole.count; i++) {
        civic_field field = whole.fields[i];
        first = first || field.element->neutral ? first : field.lang;
        const bool is_missing =
            field.element->level > CIVIC_LEVEL_STREET &&
            !civic_address_find(civic_draft_address(&f->kept), field.element, NULL);
        if (field.element->neutral || civic_language_same(field.lang, first) || is_missing) {
            field.lang = "";
            civic_draft_add(&f->kept, field, BASE_NOWHERE, f->findings);
        } else {
            has_others = true;
        }
    }
    if (has_others) {
        record_loss(f, "its later languages");
    }
}

// A question mark asks a switch for help, even inside quotes.
static bool keep_what_is_carried(fitting *f) {
    for (size_t i = f->kept.count; i-- > 0;) {
        const civic_field field = f->kept.fields[i];
        const base_bytes value = base_bytes_of(field.value);
        const bool is_carried =
            (f->dialect->carries ? f->dialect->carries(field.element) : !field.element->uri) &&
            value.length <= f->dialect->value_max;
        if (!is_carried && !cli_lldp_may_omit(field.element)) {
            return base_error(f->findings, BASE_NOWHERE,
                              "%s cannot carry its %s '%s', and without that the address would be "
                              "wrong; write it into the street's name or the house number",
                              f->dialect->name, field.element->name, field.value);
        }
        if (!is_carried && is_essential(field.element)) {
            return base_error(
                f->findings, BASE_NOWHERE,
                "%s cannot carry its %s '%s'; shorten it, or do without it by --omit %s",
                f->dialect->name, field.element->label, field.value, field.element->name);
        }
        if (!is_carried) {
            record_loss(f, field.element->name);
            remove_at(&f->kept, i);
        } else if (strpbrk(field.value, "\"\\?") || !base_text_is_printable(value) ||
                   (f->dialect->is_ascii && !base_text_is_ascii(value))) {
            return base_error(
                f->findings, BASE_NOWHERE,
                "%s '%s' cannot be quoted safely for %s; write it without \", \\ and ?%s",
                field.element->name, field.value, f->dialect->name,
                f->dialect->is_ascii && !base_text_is_ascii(value)
                    ? ", and in ASCII, as --ascii does for letters"
                    : "");
        }
    }
    return true;
}

static bool shed_until_it_fits(fitting *f, uint8_t what, base_buffer *payload) {
    for (size_t next = 0;; next++) {
        base_findings quiet = {0};
        payload->length = 0;
        if (civic_payload_encode(payload, civic_draft_address(&f->kept), what, BASE_NOWHERE,
                                 &quiet) &&
            payload->length <= f->dialect->payload_max) {
            return true;
        }
        if (next == BASE_COUNT(dispensable)) {
            return base_error(
                f->findings, BASE_NOWHERE,
                "the address needs %zu bytes without losing its city, street, number, building, "
                "floor, unit or room, and %s carries %zu; shorten it, or choose what goes with "
                "--omit",
                payload->length, f->dialect->name, f->dialect->payload_max);
        }
        const civic_field *field = civic_address_find(civic_draft_address(&f->kept),
                                                      &civic_elements[dispensable[next]], NULL);
        if (field) {
            record_loss(f, field->element->name);
            remove_at(&f->kept, (size_t)(field - f->kept.fields));
        }
    }
}

// The same bytes as in DHCP, shed in the same way.
static bool fit_exactly(fitting *f, civic_address whole, uint8_t what, base_buffer *payload) {
    BASE_BUFFER(all, CIVIC_PAYLOAD_MAX);
    civic_payload_encode(&all, whole, what, BASE_NOWHERE, f->findings);
    const civic_fit fit =
        civic_payload_fit(payload, base_buffer_bytes(&all), f->dialect->payload_max);
    if (fit != CIVIC_FIT_WHOLE) {
        record_loss(f, fit == CIVIC_FIT_FEWER_LANGUAGES ? "later languages"
                                                        : "later languages and private extensions");
    }
    return fit != CIVIC_FIT_NOTHING || base_error(f->findings, BASE_NOWHERE,
                                                  "even in one language, the address is over the "
                                                  "%zu bytes that LLDP-MED carries; shorten it",
                                                  f->dialect->payload_max);
}

static bool is_omitted(const cli_lldp_choices *choices, const civic_element *element) {
    for (size_t i = 0; i < choices->omitted_count; i++) {
        if (civic_element_same(choices->omitted[i], element)) {
            return true;
        }
    }
    return false;
}

static void follow_choices(civic_draft *chosen, const cli_lldp_choices *choices,
                           civic_address whole, base_arena *arena) {
    chosen->count = 0;
    for (size_t i = 0; i < whole.count; i++) {
        civic_field field = whole.fields[i];
        BASE_BUFFER(plain, CIVIC_VALUE_MAX);
        if (choices->spells_ascii) {
            base_ascii_spell(&plain, field.value);
            field.value = plain.failed || plain.length == 0
                              ? field.value
                              : base_arena_string(arena, base_buffer_bytes(&plain));
        }
        if (!is_omitted(choices, field.element)) {
            chosen->fields[chosen->count++] = field;
        }
    }
}

uint64_t cli_lldp_place_of(const cli_lldp_choices *choices, civic_address whole) {
    BASE_BUFFER(lost, 64);
    fitting f = {.lost = &lost, .findings = &(base_findings){0}};
    keep_first_language(&f, whole);
    uint64_t hash = 0;
    for (const civic_field *field = f.kept.fields; field < f.kept.fields + f.kept.count; field++) {
        if (!is_omitted(choices, field->element)) {
            hash = XXH3_64bits_withSeed(field->element->name, strlen(field->element->name), hash);
            hash = XXH3_64bits_withSeed(field->value, strlen(field->value), hash);
        }
    }
    return hash;
}

bool cli_lldp_fit(cli_lldp_port *port, const cli_lldp_choices *choices, civic_address whole,
                  base_arena *arena, base_findings *findings) {
    const cli_lldp_dialect *dialect = choices->dialect;
    civic_draft chosen;
    follow_choices(&chosen, choices, whole, arena);
    whole = civic_draft_address(&chosen);
    BASE_BUFFER(payload, CIVIC_PAYLOAD_MAX);
    BASE_BUFFER(lost, BASE_MESSAGE_MAX / 2);
    fitting f = {.dialect = dialect, .lost = &lost, .arena = arena, .findings = findings};
    if (!dialect->is_exact) {
        keep_first_language(&f, whole);
    }
    if (dialect->carries) {
        join(&f, &civic_street_line, CIVIC_RD);
        join(&f, &civic_number_line, CIVIC_HNO);
    }
    if (dialect->is_exact
            ? !fit_exactly(&f, whole, port->what, &payload)
            : !keep_what_is_carried(&f) || !shed_until_it_fits(&f, port->what, &payload)) {
        return false;
    }
    if (!dialect->has_elin && port->position->elin[0]) {
        record_loss(&f, "its ELIN");
    }
    if (lost.length > 0) {
        base_warning(findings, BASE_NOWHERE, "%s cannot carry it all, so it goes without %s",
                     dialect->name, base_buffer_string(&lost));
    }
    port->payload =
        base_bytes_at(base_arena_string(arena, base_buffer_bytes(&payload)), payload.length);
    port->address = civic_address_copy(civic_draft_address(&f.kept), arena);
    return !arena->failed || base_out_of_memory(findings);
}
