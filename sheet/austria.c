// SPDX-License-Identifier: MPL-2.0
#include "sheet/austria.h"

#include "civic/rules/austria.h"

// Beside the register's parts of a house number, a plain "Hausnummer" is its first number.
static void imply_country(sheet_austria_reader *reader, civic_draft *draft, base_origin origin) {
    const civic_field implied = {
        .element = &civic_elements[CIVIC_COUNTRY], .lang = "", .value = "AT"};
    civic_draft_add(draft, implied, origin, reader->findings);
    // The profile checks a Bundesland; without one, these columns could be any German ones.
    if (!reader->assumed_country && !civic_address_value(civic_draft_address(draft), CIVIC_A1)) {
        reader->assumed_country = true;
        base_notice(reader->findings, origin,
                    "the columns are those of Austria's register, so the country is taken to "
                    "be AT; add a country column to be sure");
    }
}

static void add_joined(const sheet_austria_reader *reader, const civic_austria_record *record,
                       const uint16_t columns[], civic_field field, civic_draft *draft,
                       base_origin origin) {
    BASE_BUFFER(value, 2 * SHEET_CELL_MAX);
    size_t culprit = 0;
    const char *problem = civic_austria_join(&value, record, field.element, &culprit);
    field.column = columns[culprit];
    if (problem || value.failed) {
        base_error(reader->findings, civic_field_origin(&field, origin), "'%s' %s",
                   base_arena_string(reader->arena, record->values[culprit]),
                   problem ? problem : "is too long; shorten it");
    } else if (value.length > 0) {
        civic_field_set(&field, base_buffer_bytes(&value), reader->arena, origin, reader->findings);
        civic_draft_add(draft, field, origin, reader->findings);
    }
}

void sheet_austria_read(sheet_austria_reader *reader, const sheet_value_cell cells[], size_t count,
                        const char *lang, bool has_parent, civic_draft *draft, base_origin origin) {
    civic_austria_record record = {0};
    uint16_t columns[CIVIC_AUSTRIA_FIELD_COUNT] = {0};
    base_origin any = origin;
    for (size_t i = 0; i < count; i++) {
        const sheet_column *meaning = &reader->header->columns[cells[i].column - 1];
        if (meaning->kind == SHEET_COLUMN_REGISTER) {
            record.values[meaning->index] = cells[i].text;
            any.column = columns[meaning->index] = cells[i].column;
        }
    }
    const char *country = civic_address_value(civic_draft_address(draft), CIVIC_COUNTRY);
    if (any.column && country && strcmp(country, "AT") != 0) {
        base_error(reader->findings, any,
                   "this is a field of Austria's register, but the country is %s; use the "
                   "element's own column",
                   country);
    } else if (!country && !has_parent && count > 0) {
        imply_country(reader, draft, origin);
    }
    for (size_t id = 0; any.column && id < CIVIC_CORE_COUNT; id++) {
        const civic_field field = {
            .element = &civic_elements[id], .lang = lang, .line = origin.line};
        add_joined(reader, &record, columns, field, draft, origin);
    }
}
