// SPDX-License-Identifier: MPL-2.0
// The text of a file that was saved in any usual encoding.
#pragma once

#include "base/findings.h"

// Points `*content` at UTF-8, which may be in `storage`. A byte-order mark outranks `encoding`.
// Without either, what is not UTF-8 is taken for Windows-1252, with a warning.
bool sheet_to_utf8(base_bytes *content, base_buffer *storage, const char *file,
                   const char *encoding, base_findings *findings);
