// SPDX-License-Identifier: MPL-2.0
// Files that the tool writes. Each is written beside its place and then renamed, so that a failure
// leaves the old one whole. A database is never overwritten.
#pragma once

#include "sheet/sheet.h"

// With a `path` of NULL, writes to standard output.
bool cli_save(const char *path, const base_buffer *content, base_findings *findings);

// Writes its rows to a sink. False if that or memory fails.
typedef bool cli_sheet_source(sheet_sink sink, void *context);

typedef enum { CLI_CSV, CLI_CSV_WITH_MARK, CLI_XLSX } cli_sheet_form;

// A workbook needs a `path`.
bool cli_save_sheet(const char *path, cli_sheet_form form, cli_sheet_source *source, void *context,
                    base_findings *findings);
