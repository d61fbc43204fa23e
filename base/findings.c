// SPDX-License-Identifier: MPL-2.0
#include "base/findings.h"

#include "base/text.h"

#include <stdio.h>

static void name_column(base_buffer *out, const base_column *column, uint32_t line) {
    enum { LETTERS = 26 };
    if (column->number > 0 && column->in_workbook) {
        char letters[sizeof "XFDX"] = "";
        size_t start = sizeof letters - 1;
        for (unsigned rest = column->number; rest > 0; rest = (rest - 1) / LETTERS) {
            start--;
            letters[start] = (char)('A' + (rest - 1) % LETTERS);
        }
        base_buffer_printf(out, "cell %s%u (", letters + start, line);
    } else if (column->number > 0) {
        base_buffer_printf(out, "column %u (", column->number);
    }
    base_text_escape(out, base_bytes_of(column->name));
    base_buffer_text(out, column->number > 0 ? "): " : ": ");
}

typedef enum { NOTICE, WARNING, ERROR } severity;

BASE_PRINTF(4, 0)
static void report(base_findings *findings, severity kind, base_origin origin, const char *format,
                   va_list arguments) {
    if (kind == ERROR) {
        findings->errors++;
    } else if (kind == WARNING) {
        findings->warnings++;
    }
    if (!findings->receive) {
        return;
    }
    char text[BASE_MESSAGE_MAX];
    vsnprintf(text, sizeof text, format, arguments);
    BASE_BUFFER(message, 4 * BASE_MESSAGE_MAX);
    if (origin.headers && origin.column > 0) {
        name_column(&message, &origin.headers[origin.column - 1], origin.line);
    }
    base_text_escape(&message, base_bytes_of(text));
    const base_finding finding = {kind == ERROR, origin.file, origin.line,
                                  base_buffer_string(&message), kind == NOTICE};
    findings->receive(findings->context, &finding);
}

bool base_error(base_findings *findings, base_origin origin, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(findings, ERROR, origin, format, arguments);
    va_end(arguments);
    return false;
}

void base_warning(base_findings *findings, base_origin origin, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(findings, findings->strict ? ERROR : WARNING, origin, format, arguments);
    va_end(arguments);
}

void base_notice(base_findings *findings, base_origin origin, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(findings, NOTICE, origin, format, arguments);
    va_end(arguments);
}

bool base_out_of_memory(base_findings *findings) {
    return base_error(findings, BASE_NOWHERE, "out of memory; free some, or split the input");
}

static void keep_first(void *context, const base_finding *finding) {
    base_first_error *first = context;
    if (finding->is_error && !first->message[0]) {
        snprintf(first->message, sizeof first->message, "%s%s%s",
                 finding->file ? finding->file : "", finding->file ? ": " : "", finding->message);
    }
}

base_findings *base_first_error_start(base_first_error *first) {
    first->findings = (base_findings){.receive = keep_first, .context = first};
    first->message[0] = '\0';
    return &first->findings;
}
