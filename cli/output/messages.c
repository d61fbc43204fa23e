// SPDX-License-Identifier: MPL-2.0
#include "cli/output/messages.h"

#include "base/file/json.h"
#include "base/text.h"

#include <limits.h>
#include <stdio.h>
#include <unistd.h>

static bool progress_is_shown;

void cli_progress(const char *activity, size_t done) {
    if (isatty(STDERR_FILENO)) {
        fprintf(stderr, "\r%zu %s\033[K", done, activity);
        progress_is_shown = true;
    }
}

void cli_progress_clear(void) {
    if (progress_is_shown) {
        fputs("\r\033[K", stderr);
    }
    progress_is_shown = false;
}

json_t *cli_json_string(const char *text) {
    json_t *string = text ? json_string(text) : json_null();
    if (text && !string) {
        BASE_BUFFER(escaped, 4 * PATH_MAX);
        base_text_escape(&escaped, base_bytes_of(text));
        string = json_string(base_buffer_string(&escaped));
    }
    return string;
}

static void print_finding(void *context, const base_finding *finding) {
    cli_messages *messages = context;
    size_t *count = finding->is_error ? &messages->errors : &messages->warnings;
    count = finding->is_notice ? &messages->notices : count;
    ++*count;
    if (*count > CLI_FINDINGS_SHOWN_MAX) {
        return;
    }
    const char *severity = base_finding_severity(finding);
    json_t *json = json_pack("{s:s, s:o, s:o, s:s}", "severity", severity, "file",
                             cli_json_string(finding->file), "line",
                             finding->line > 0 ? json_integer(finding->line) : json_null(),
                             "message", finding->message);
    if (finding->line > 0 && base_json_contains(messages->collected, json)) {
        json_decref(json);
        --*count;
        return;
    }
    BASE_BUFFER(origin, 4 * PATH_MAX);
    base_text_escape(&origin, base_bytes_of(finding->file ? finding->file : "kea-civic"));
    if (finding->line > 0) {
        base_buffer_printf(&origin, ":%u", finding->line);
    }
    cli_progress_clear();
    fprintf(stderr, "%s: %s: %s\n", base_buffer_string(&origin), severity, finding->message);
    json_array_append_new(messages->collected, json);
}

void cli_messages_start(cli_messages *messages) {
    *messages = (cli_messages){.findings = {.receive = print_finding, .context = messages},
                               .collected = json_array()};
}

static void count_the_rest(size_t count, const char *kind) {
    if (count > CLI_FINDINGS_SHOWN_MAX) {
        fprintf(stderr, "kea-civic: %zu more %s not shown, %zu in all\n",
                count - CLI_FINDINGS_SHOWN_MAX, kind, count);
    }
}

void cli_messages_finish(cli_messages *messages) {
    cli_progress_clear();
    count_the_rest(messages->notices, "notices");
    count_the_rest(messages->warnings, "warnings");
    count_the_rest(messages->errors, "errors");
    json_decref(messages->collected);
}

void cli_messages_json(cli_messages *messages, json_t *result) {
    cli_messages_json_with(messages, result, NULL);
}

void cli_messages_json_with(cli_messages *messages, json_t *result, const cli_json_list *list) {
    const base_findings *findings = &messages->findings;
    json_t *whole = json_pack("{s:b}", "ok", findings->errors == 0);
    cli_progress_clear();
    if (json_object_update_new(whole, result) != 0 ||
        json_object_update_new(whole,
                               json_pack("{s:I, s:I, s:O}", "errors", (json_int_t)findings->errors,
                                         "warnings", (json_int_t)findings->warnings, "findings",
                                         messages->collected)) != 0) {
        base_out_of_memory(&messages->findings);
    } else {
        putchar('{');
        if (list) {
            printf("\n  \"%s\": [", list->key);
            list->print(list->context);
            fputs("\n  ],", stdout);
        }
        json_dumpf(whole, stdout, JSON_INDENT(2) | JSON_EMBED | JSON_REAL_PRECISION(15));
        puts("}");
    }
    json_decref(whole);
}
