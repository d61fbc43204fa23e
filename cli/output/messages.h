// SPDX-License-Identifier: MPL-2.0
// What the tool says beside its results: findings and progress on standard error; and JSON.
#pragma once

#include "base/findings.h"

#include <jansson.h>
#include <time.h>

enum { CLI_FINDINGS_SHOWN_MAX = 50 }; // Of errors, and of warnings.

typedef struct {
    base_findings findings;
    size_t notices; // Each without the repeats, which are not shown.
    size_t warnings;
    size_t errors;
    json_t *collected; // The findings shown, for a result in JSON.
} cli_messages;

void cli_messages_start(cli_messages *messages);

// Says how many findings were not shown.
void cli_messages_finish(cli_messages *messages);

// Shows a line that later output overwrites, if standard error is a terminal.
void cli_progress(const char *activity, size_t done);
void cli_progress_clear(void);

// A JSON string from any bytes; null for NULL.
json_t *cli_json_string(const char *text);

// Prints and frees a result, with "ok", the numbers of errors and warnings, and the findings added.
void cli_messages_json(cli_messages *messages, json_t *result);

// A list that is too long for memory. `print` writes its items, with commas between them.
typedef struct {
    const char *key;
    void (*print)(void *context);
    void *context;
} cli_json_list;

// The same with such a list as a further field, unless it is NULL.
void cli_messages_json_with(cli_messages *messages, json_t *result, const cli_json_list *list);
