// SPDX-License-Identifier: MPL-2.0
#include "db/binding.h"

#include "base/text.h"
#include "civic/payload.h"

void db_binding_spell(db_spelling *spelling, const config_selector *selector) {
    base_buffer value = base_buffer_over(spelling->value, sizeof spelling->value);
    base_buffer port = base_buffer_over(spelling->port, sizeof spelling->port);
    config_part_format(&value, selector->scope, selector->value);
    config_part_format(&port, CONFIG_PORT, selector->port);
    base_buffer_string(&value);
    base_buffer_string(&port);
}

static void check_spelling(const config_selector *selector, const base_bytes stored[3],
                           base_findings *findings) {
    db_spelling s;
    db_binding_spell(&s, selector);
    const char *scope = config_part_names[selector->scope];
    if (!base_bytes_equal(stored[0], base_bytes_of(scope)) ||
        !base_bytes_equal(stored[1], base_bytes_of(s.value)) ||
        !base_bytes_equal(stored[2], base_bytes_of(s.port))) {
        base_error(findings, BASE_NOWHERE,
                   "it is not in the stored spelling; write scope '%s', value '%s' and port '%s'",
                   scope, s.value, s.port);
    }
}

const char *db_remark_read(sqlite3_stmt *row, int column, base_arena *arena) {
    const base_bytes stored = db_column(row, column);
    if (stored.length == 0) {
        return "";
    }
    const char *problem;
    const char *clean = base_text_clean(stored, arena, &problem);
    return clean ? clean : "(not text)";
}

db_binding db_binding_read(sqlite3_stmt *row, base_arena *arena) {
    const base_bytes stored[] = {db_column(row, 1), db_column(row, 2), db_column(row, 3)};
    const int64_t what =
        sqlite3_column_type(row, 4) == SQLITE_INTEGER ? sqlite3_column_int64(row, 4) : -1;
    db_binding binding = {.location = sqlite3_column_int64(row, 0),
                          .what = (uint8_t)what,
                          .jack = db_remark_read(row, 5, arena),
                          .comment = db_remark_read(row, 6, arena)};
    base_first_error first;
    base_findings *findings = base_first_error_start(&first);
    const config_part scope = config_part_named((const char *)stored[0].data);
    config_parts parts = {0};
    if (scope < CONFIG_PART_COUNT) {
        parts.texts[scope] = (const char *)stored[1].data;
        parts.texts[CONFIG_PORT] = stored[2].length > 0 ? (const char *)stored[2].data : NULL;
    }
    if (what < 0 || what > CIVIC_WHAT_CLIENT) {
        base_error(findings, BASE_NOWHERE, "its 'what' is not 0, 1 or 2; correct it");
    } else if (config_selector_parse(&parts, &binding.selector, arena, BASE_NOWHERE, findings)) {
        check_spelling(&binding.selector, stored, findings);
    }
    if (findings->errors > 0) {
        base_first_error whole;
        base_error(base_first_error_start(&whole), BASE_NOWHERE,
                   "the binding ('%.40s', '%.100s', '%.100s') can never match: %s",
                   (const char *)stored[0].data, (const char *)stored[1].data,
                   (const char *)stored[2].data, first.message);
        binding.problem = base_arena_string(arena, base_bytes_of(whole.message));
    }
    return binding;
}
