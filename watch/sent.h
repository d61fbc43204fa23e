// SPDX-License-Identifier: MPL-2.0
// The identifiers that a client's switch sent: from the hook's answers, and in the logbook's
// column.
#pragma once

#include "match/jack.h"

#include <jansson.h>

enum { WATCH_SENT_MAX = 3 * CONFIG_VALUE_TEXT_MAX + 2 * CONFIG_PREFIX_TEXT_MAX };

// From the field "sent" of one of the hook's answers, with the bytes in `arena`.
match_attachment watch_sent_of(const json_t *sent, base_arena *arena);

// Appends the column's text, and returns all of `out`.
const char *watch_sent_spell(base_buffer *out, const match_attachment *sent);

// The way back, with the bytes in `arena`. Whatever is damaged is empty.
match_attachment watch_sent_read(base_bytes text, base_arena *arena);
