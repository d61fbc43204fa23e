// SPDX-License-Identifier: MPL-2.0
#include "held/log.h"

#include "base/text.h"

#include <stdio.h>

void held_log(const char *format, ...) {
    char text[2 * BASE_MESSAGE_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    BASE_BUFFER(line, 4 * sizeof text);
    base_text_escape(&line, base_bytes_of(text));
    fprintf(stderr, "kea-civic-held: %s\n", base_buffer_string(&line));
}

static void log_finding(void *context, const base_finding *finding) {
    (void)context;
    BASE_BUFFER(origin, BASE_MESSAGE_MAX);
    if (finding->file) {
        base_buffer_printf(&origin, finding->line ? "%s:%u: " : "%s: ", finding->file,
                           finding->line);
    }
    held_log("%s%s: %s", base_buffer_string(&origin), finding->is_error ? "error" : "warning",
             finding->message);
}

base_findings held_log_findings(void) {
    return (base_findings){.receive = log_finding};
}
