// SPDX-License-Identifier: MPL-2.0
#include "base/text.h"
#include "civic/rules/fields.h"
#include "sheet/reader.h"
#include "sheet/selector.h"
#include "sheet/switch_name.h"

#include <ctype.h>

static bool same_as_above(const sheet_reader *r, size_t column, base_bytes text) {
    return r->above[column - 1] && base_bytes_equal(text, base_bytes_of(r->above[column - 1]));
}

static const char *read_name(sheet_reader *r, size_t column, base_bytes text) {
    if (!same_as_above(r, column, text)) {
        r->above[column - 1] =
            sheet_name_parse(text, &r->inventory->arena, sheet_reader_at(r, column), r->findings);
    }
    return r->above[column - 1];
}

static const char *read_lang(sheet_reader *r, size_t column, base_bytes text) {
    if (!same_as_above(r, column, text)) {
        if (!civic_language_is_valid(text)) {
            base_error(r->findings, sheet_reader_at(r, column),
                       "'%s' is no language tag; write one such as en or de-AT",
                       base_arena_string(&r->scratch, text));
            return "";
        }
        r->above[column - 1] = base_arena_string(&r->inventory->arena, text);
    }
    return r->above[column - 1];
}

static const char *read_remark(sheet_reader *r, size_t column, base_bytes text) {
    const char *problem = NULL;
    if (!same_as_above(r, column, text) &&
        !(r->above[column - 1] = base_text_clean(text, &r->inventory->arena, &problem))) {
        base_error(r->findings, sheet_reader_at(r, column), "the value %s; type it again", problem);
    }
    return r->above[column - 1];
}

static bool is_one_of(const char *text, const char *const words[], size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(text, words[i]) == 0) {
            return true;
        }
    }
    return false;
}

// The text of a selector's part, or NULL if the cell says that there is none.
static const char *read_part(sheet_reader *r, size_t column, config_part part, base_bytes cell) {
    static const char *const yes[] = {"yes", "y", "true", "x", "1", "default"};
    static const char *const no[] = {"no", "n", "false", "0"};
    const char *text = base_arena_string(&r->scratch, cell);
    if (part == CONFIG_DEFAULT && !is_one_of(text, yes, BASE_COUNT(yes))) {
        if (!is_one_of(text, no, BASE_COUNT(no))) {
            base_error(r->findings, sheet_reader_at(r, column),
                       "'%s' is neither yes nor no; write yes, or leave the cell empty", text);
        }
        return NULL;
    }
    return text;
}

static void fold_switch(sheet_reader *r, sheet_row_reading *reading, size_t column) {
    const char *written = reading->parts.texts[CONFIG_SWITCH];
    const char *folded =
        sheet_switch_name_fold(r->inventory, r->options->described, written, &r->scratch,
                               sheet_reader_at(r, column), r->findings);
    reading->parts.texts[CONFIG_SWITCH] = folded;
    reading->unfolded_switch = strcmp(written, folded) != 0 ? written : NULL;
}

// A report writes a house number's thousands into a text as well.
static bool is_plain_text(const sheet_cell *cell, const sheet_column *meaning) {
    return cell->is_text && !(meaning->element == &civic_elements[CIVIC_HNO] &&
                              sheet_cell_has_thousands(cell->text));
}

static void check_damage(sheet_reader *r, size_t column, const sheet_cell *cell, base_bytes text,
                         bool guarded) {
    const sheet_column *meaning = &r->header.columns[column - 1];
    const char *damage =
        guarded || is_plain_text(cell, meaning) || meaning->kind == SHEET_COLUMN_COMMENT
            ? NULL
            : sheet_cell_damage(text, sheet_column_cell_kind(meaning));
    if (cell->is_struck && meaning->kind != SHEET_COLUMN_COMMENT) {
        base_warning(r->findings, sheet_reader_at(r, column),
                     "'%s' is struck through, whole or in part, but is read like any other text; "
                     "delete what no longer holds",
                     base_arena_string(&r->scratch, text));
    }
    if (cell->problem) {
        base_error(r->findings, sheet_reader_at(r, column), "the cell holds %s%s", cell->problem,
                   strchr(cell->problem, ';')
                       ? ""
                       : "; format the column as text and type the value again");
    } else if (damage) {
        base_error(r->findings, sheet_reader_at(r, column),
                   "'%s' looks like %s; format the column as text and type the value again, or "
                   "put an apostrophe before it if it is right",
                   base_arena_string(&r->scratch, text), damage);
    }
}

// What the column holds, if this filler cannot be such a value; else NULL.
static const char *word_for(const sheet_column *meaning, sheet_filler filler) {
    switch (meaning->kind) {
    case SHEET_COLUMN_ELEMENT:
        return meaning->element->level > CIVIC_LEVEL_STREET || filler == SHEET_DITTO
                   ? meaning->element->label
                   : NULL;
    case SHEET_COLUMN_PART:
        // A relay may really send a word such as "uplink".
        return filler == SHEET_DITTO ? config_part_names[meaning->index] : NULL;
    default:
        return NULL;
    }
}

// Returns whether the cell is to be read. A selector's is, since the row would bind more without
// it.
static bool check_meant(sheet_reader *r, size_t column, base_bytes text) {
    const sheet_column *meaning = &r->header.columns[column - 1];
    const sheet_filler filler = sheet_cell_filler(text);
    const char *word = filler != SHEET_NO_FILLER ? word_for(meaning, filler) : NULL;
    const bool is_kept = !word || meaning->kind == SHEET_COLUMN_PART;
    if (word) {
        base_warning(
            r->findings, sheet_reader_at(r, column), "'%s' is no %s, and %s; %s",
            base_arena_string(&r->scratch, text), word,
            is_kept ? "will match nothing" : "is left out",
            filler == SHEET_DITTO
                ? "write the value itself, or give --ditto if it stands for the cell above"
                : "name such a text with --empty, and pass over its rows with --skip-empty");
    }
    return is_kept;
}

void sheet_read_cell(sheet_reader *r, sheet_row_reading *reading, size_t column, base_bytes text) {
    const sheet_column *meaning = &r->header.columns[column - 1];
    if (!check_meant(r, column, text)) {
        return;
    }
    const bool guarded = sheet_cell_unguard(&text);
    check_damage(r, column, &r->cells[column - 1], text, guarded);
    switch (meaning->kind) {
    case SHEET_COLUMN_NAME:
        reading->row.name = read_name(r, column, text);
        break;
    case SHEET_COLUMN_PARENT:
        reading->row.parent = read_name(r, column, text);
        break;
    case SHEET_COLUMN_LANG:
        reading->lang = read_lang(r, column, text);
        break;
    case SHEET_COLUMN_WHAT:
        reading->has_what =
            sheet_what_parse(base_arena_string(&r->scratch, text), &reading->row.what,
                             sheet_reader_at(r, column), r->findings);
        break;
    case SHEET_COLUMN_POSITION:
        // A workbook may show fewer decimals than it has, but an ELIN's leading zeros are only
        // shown.
        reading->position.texts[meaning->index] = base_arena_string(
            &r->scratch, meaning->index != CIVIC_ELIN && r->cells[column - 1].stored.length > 0
                             ? r->cells[column - 1].stored
                             : text);
        reading->position.columns[meaning->index] = (uint16_t)column;
        reading->has_position = true;
        if (meaning->index == CIVIC_RADIUS) {
            civic_check_radius(reading->position.texts[CIVIC_RADIUS], sheet_reader_at(r, column),
                               r->findings);
        }
        break;
    case SHEET_COLUMN_MASK:
        reading->mask = base_arena_string(&r->scratch, text);
        break;
    case SHEET_COLUMN_JACK:
        reading->row.jack = read_remark(r, column, text);
        break;
    case SHEET_COLUMN_COMMENT:
        reading->row.comment = read_remark(r, column, text);
        break;
    case SHEET_COLUMN_STANDING: // Any other follows from the row.
        if (base_bytes_equal(text, base_bytes_of("unplaced")) &&
            reading->row.patching == SHEET_SPARE) {
            reading->row.patching = SHEET_UNPLACED;
        }
        break;
    case SHEET_COLUMN_SWITCH:
        reading->described.texts[meaning->index] = base_arena_string(&r->scratch, text);
        break;
    case SHEET_COLUMN_PART:
        reading->parts.texts[meaning->index] =
            read_part(r, column, (config_part)meaning->index, text);
        reading->parts.columns[meaning->index] = (uint16_t)column;
        if (meaning->index == CONFIG_SWITCH && r->header.folds_names) {
            fold_switch(r, reading, column);
        }
        break;
    case SHEET_COLUMN_ELEMENT:
    case SHEET_COLUMN_REGISTER:
        reading->values[reading->value_count].text = text;
        reading->values[reading->value_count].column = (uint16_t)column;
        // A text that a split has cut up may have been put together from numbers.
        reading->values[reading->value_count++].guarded =
            guarded || (r->cells[column - 1].is_text && column <= r->header.given);
        break;
    default:
        break;
    }
}

static void add_value(sheet_reader *r, civic_draft *draft, civic_field field, base_bytes text) {
    uint8_t capitals[2];
    if (civic_element_is(field.element, CIVIC_COUNTRY) && text.length == sizeof capitals) {
        capitals[0] = (uint8_t)toupper(text.data[0]);
        capitals[1] = (uint8_t)toupper(text.data[1]);
        text = base_bytes_at(capitals, sizeof capitals);
    } else if (civic_element_is(field.element, CIVIC_COUNTRY) && r->options->countries) {
        const char *code = civic_iso3166_country_named(r->options->countries, text, r->findings);
        text = code ? base_bytes_of(code) : text;
    }
    field.line = r->origin.line;
    if (same_as_above(r, field.column, text)) {
        field.value = r->above[field.column - 1];
    } else if (civic_field_set(&field, text, &r->inventory->arena, r->origin, r->findings)) {
        r->above[field.column - 1] = field.value;
    }
    civic_draft_add(draft, field, r->origin, r->findings);
}

void sheet_read_address(sheet_reader *r, const sheet_row_reading *reading, civic_draft *draft) {
    draft->count = 0;
    for (size_t i = 0; i < reading->value_count; i++) {
        const civic_field field = {
            .element = r->header.columns[reading->values[i].column - 1].element,
            .lang = reading->lang,
            .column = reading->values[i].column,
            .unguarded = !reading->values[i].guarded,
        };
        if (field.element) {
            add_value(r, draft, field, reading->values[i].text);
        }
    }
    if (r->header.is_register) {
        sheet_austria_read(&r->austria, reading->values, reading->value_count, reading->lang,
                           reading->row.parent != NULL, draft, r->origin);
    }
}
