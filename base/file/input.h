// SPDX-License-Identifier: MPL-2.0
// The one place where a file is read and its bytes become UTF-8.
#pragma once

#include "base/findings.h"

// Reads a file, or standard input for "-", into the empty buffer `content`. Refuses more than
// `limit` bytes without reading them.
bool base_input_read(const char *path, size_t limit, base_buffer *content, base_findings *findings);

// The Unicode encoding that the first bytes show, by a byte-order mark or by the NULs of UTF-16;
// or NULL. Takes the mark off `content`.
const char *base_input_take_mark(base_bytes *content);

// Whether the first character that is not blank is '<', in any encoding.
bool base_input_is_markup(base_bytes content);

// The line that the byte at `offset` stands on.
uint32_t base_input_line_at(base_bytes content, size_t offset);

// Points `*content` at itself in UTF-8, kept in `storage` if it had to be converted. Reports an
// unknown encoding, a byte that the encoding does not have, and NUL.
bool base_input_convert(base_bytes *content, const char *encoding, base_buffer *storage,
                        const char *file, base_findings *findings);

// The same for text that is UTF-8 unless its first bytes say otherwise.
bool base_input_as_text(base_bytes *content, base_buffer *storage, const char *file,
                        base_findings *findings);

bool base_input_names_utf8(const char *encoding);
