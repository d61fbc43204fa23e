// SPDX-License-Identifier: MPL-2.0
// One building in the report: its rooms, and its switches as rows of ports.
#pragma once

#include "cli/report/model.h"

typedef struct {
    const char *class_name;
    const char *meaning;
} cli_report_mark;

// By standing. That of DB_NO_JACK is for a port that Kea has seen without a binding.
extern const cli_report_mark cli_report_marks[DB_STANDING_COUNT];

// Orders rows by building, then by room. Those without a building come last.
int cli_report_compare_places(const void *left, const void *right);

// Takes the rows in that order, and leaves them in another.
void cli_report_write_building(base_buffer *out, cli_report_row *rows, size_t count);
