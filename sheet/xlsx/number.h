// SPDX-License-Identifier: MPL-2.0
// A workbook stores a value and a format, not what the operator saw: 2134 in the format 00000 is
// the ZIP code 02134, and 46027 in a date's format was once the port 1/5.
#pragma once

#include "base/bytes.h"

// Appends the number as a spreadsheet shows it in the format with this code. Returns NULL, or what
// it is instead of a plain number.
const char *sheet_number_show(base_buffer *out, base_bytes stored, const char *code);

// The same for a text, which a format such as "B-"@ adds to.
const char *sheet_text_show(base_buffer *out, base_bytes text, const char *code);
