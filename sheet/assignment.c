// SPDX-License-Identifier: MPL-2.0
#include "sheet/assignment.h"

#include "base/text.h"
#include "civic/language.h"

// `target` is what follows the opening bracket.
static bool read_language(sheet_assignment *a, base_bytes target, base_arena *arena,
                          base_findings *findings) {
    const bool is_closed = target.data[target.length - 1] == ']';
    const base_bytes tag = base_bytes_at(target.data, target.length - 1);
    a->lang = base_arena_string(arena, tag);
    return (is_closed && civic_language_is_valid(tag) && a->column.kind == SHEET_COLUMN_ELEMENT) ||
           base_error(findings, BASE_NOWHERE,
                      "'%s' has no element with a language tag in its brackets; write one such as "
                      "room[de]",
                      a->text);
}

static bool parse(sheet_assignment *a, const char *text, base_arena *arena,
                  base_findings *findings) {
    if (!strchr(text, '=')) {
        return base_error(findings, BASE_NOWHERE, "'%s' has no '='; write it as in room=204", text);
    }
    base_bytes value = base_bytes_of(text);
    base_bytes target = base_bytes_take_until(&value, '=');
    const base_bytes header = base_bytes_trim(base_bytes_take_until(&target, '['));
    const char *problem = NULL;
    *a = (sheet_assignment){.text = text,
                            .column = sheet_column_named(header, arena),
                            .value = base_text_clean(value, arena, &problem)};
    if (a->column.kind <= SHEET_COLUMN_IGNORED) {
        return base_error(findings, BASE_NOWHERE,
                          "'%s' names no column; the nearest column is '%s'", text,
                          sheet_column_nearest(base_arena_string(arena, header)));
    }
    if (!a->value) {
        return base_error(findings, BASE_NOWHERE, "the value of '%s' %s; type it again", text,
                          problem);
    }
    return target.length == 0 || read_language(a, target, arena, findings);
}

const sheet_assignment *sheet_assignments_parse(const char *const texts[], size_t count,
                                                base_arena *arena, base_findings *findings) {
    sheet_assignment *list = base_arena_alloc(arena, (count + 1) * sizeof *list);
    bool ok = true;
    for (size_t i = 0; list && i < count; i++) {
        ok &= parse(&list[i], texts[i], arena, findings);
    }
    if (arena->failed) {
        ok = base_out_of_memory(findings);
    }
    return ok ? list : NULL;
}
