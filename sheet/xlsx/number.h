// SPDX-License-Identifier: MPL-2.0
// A workbook stores a number and a format, not what the operator saw: 2134 in the format 00000 is
// the ZIP code 02134, and 46027 in a date's format was once the port 1/5.
#pragma once

#include "base/bytes.h"

// The code of a format that every workbook has by this number.
const char *sheet_number_built_in_format(uint32_t id);

// Appends the number as a spreadsheet shows it. Returns NULL, or what it is instead of a plain
// number.
const char *sheet_number_show(base_buffer *out, base_bytes stored, const char *format);
