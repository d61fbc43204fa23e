// SPDX-License-Identifier: MPL-2.0
#include "sheet/unknown.h"

#include "config/selector.h"
#include "sheet/proposal.h"

enum { NAME_MAX_SHOWN = 100 };

static void report(base_buffer *names, base_buffer *flags, base_origin origin,
                   base_findings *findings) {
    if (names->length > 0) {
        base_error(
            findings, origin,
            "unknown columns: %s; read each as a known one with --column 'HEADER=COLUMN', or "
            "pass over them with%s%s",
            base_buffer_string(names), base_buffer_string(flags),
            strcasestr(base_buffer_string(flags), "address")
                ? "; --split 'HEADER={number} {street}, {city}' cuts up a whole address"
                : "");
    }
    names->length = 0;
    flags->length = 0;
}

bool sheet_header_report_unknown(sheet_header *header, const sheet_table *table,
                                 base_findings *findings) {
    sheet_samples s = {0};
    base_origin origin = table->origin;
    BASE_BUFFER(names, 2 * BASE_MESSAGE_MAX);
    BASE_BUFFER(flags, 2 * BASE_MESSAGE_MAX);
    origin.headers = header->names;
    for (size_t i = 0; i < header->width; i++) {
        const char *name = header->names[i].name;
        if (header->columns[i].kind != SHEET_COLUMN_UNKNOWN || !name[0]) {
            continue;
        }
        header->columns[i].kind = SHEET_COLUMN_IGNORED;
        const char *meant = sheet_column_meant(name);
        origin.column = (uint16_t)(i + 1);
        if (meant) {
            base_error(findings, origin,
                       "unknown column; the nearest known one is '%s'. Rename it, or use --column "
                       "or --ignore-column",
                       meant);
            continue;
        }
        if (s.rows == 0) {
            sheet_take_samples(&s, table);
        }
        if (names.length + flags.length + 2 * strnlen(name, NAME_MAX_SHOWN) >
            BASE_MESSAGE_MAX - 280) {
            report(&names, &flags, table->origin, findings);
        }
        base_buffer_printf(&names,
                           s.samples[i][0] ? "%s'%.*s' (such as '%s')" : "%s'%.*s' (empty%s)",
                           names.length > 0 ? ", " : "", NAME_MAX_SHOWN, name, s.samples[i]);
        base_buffer_text(&flags, " --ignore-column ");
        config_put_shell_word(&flags, strlen(name) <= NAME_MAX_SHOWN ? name : "HEADER");
    }
    const bool has_any = names.length > 0;
    report(&names, &flags, table->origin, findings);
    return has_any;
}
