// SPDX-License-Identifier: MPL-2.0
#include "civic/findings.h"

#include "civic/text.h"

#include <stdio.h>

CIVIC_PRINTF(4, 0)
static void report(civic_findings *findings, bool is_error, civic_place place, const char *format,
                   va_list arguments) {
    ++*(is_error ? &findings->errors : &findings->warnings);
    if (!findings->receive) {
        return;
    }
    char text[CIVIC_MESSAGE_MAX];
    vsnprintf(text, sizeof text, format, arguments);
    CIVIC_BUFFER(message, 4 * CIVIC_MESSAGE_MAX);
    if (place.headers && place.column > 0) {
        civic_buffer_printf(&message, "column %u (", place.column);
        civic_text_escape(&message, civic_bytes_of(place.headers[place.column - 1]));
        civic_buffer_text(&message, "): ");
    }
    civic_text_escape(&message, civic_bytes_of(text));
    const civic_finding finding = {is_error, place.file, place.line, civic_buffer_string(&message)};
    findings->receive(findings->context, &finding);
}

bool civic_error(civic_findings *findings, civic_place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(findings, true, place, format, arguments);
    va_end(arguments);
    return false;
}

void civic_warning(civic_findings *findings, civic_place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(findings, findings->strict, place, format, arguments);
    va_end(arguments);
}

void civic_notice(civic_findings *findings, civic_place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(findings, false, place, format, arguments);
    va_end(arguments);
}

bool civic_out_of_memory(civic_findings *findings) {
    return civic_error(findings, CIVIC_NOWHERE, "out of memory; free some, or split the input");
}

static void keep_first(void *context, const civic_finding *finding) {
    civic_first_error *first = context;
    if (finding->is_error && !first->message[0]) {
        snprintf(first->message, sizeof first->message, "%s%s%s",
                 finding->file ? finding->file : "", finding->file ? ": " : "", finding->message);
    }
}

civic_findings *civic_first_error_start(civic_first_error *first) {
    first->findings = (civic_findings){.receive = keep_first, .context = first};
    first->message[0] = '\0';
    return &first->findings;
}
