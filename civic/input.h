// SPDX-License-Identifier: MPL-2.0
// The one place where a file is read and its bytes become UTF-8.
#pragma once

#include "civic/findings.h"

// Reads a file, or standard input for "-", into the empty buffer `content`. Refuses more than
// `limit` bytes without reading them.
bool civic_input_read(const char *path, size_t limit, civic_buffer *content,
                      civic_findings *findings);

// The Unicode encoding that the first bytes show, by a byte-order mark or by the NULs of UTF-16;
// or NULL. Takes the mark off `content`.
const char *civic_input_take_mark(civic_bytes *content);

// Whether the first character that is not blank is '<', in any encoding.
bool civic_input_is_markup(civic_bytes content);

// The line that the byte at `offset` stands on.
uint32_t civic_input_line_at(civic_bytes content, size_t offset);

// Points `*content` at itself in UTF-8, kept in `storage` if it had to be converted. Reports an
// unknown encoding, a byte that the encoding does not have, and NUL.
bool civic_input_convert(civic_bytes *content, const char *encoding, civic_buffer *storage,
                         const char *file, civic_findings *findings);

bool civic_input_names_utf8(const char *encoding);
