// SPDX-License-Identifier: MPL-2.0
// The files that an operand stands for.
#pragma once

#include "base/findings.h"

typedef void cli_file_visitor(void *context, const char *path);

// Visits a file; or the XML files and sheets in and below a folder, by name.
void cli_visit_files(const char *path, cli_file_visitor *visit, void *context,
                     base_findings *findings);

// Whether the name ends with a dot and this, in any letter case.
bool cli_has_ending(const char *name, const char *ending);
