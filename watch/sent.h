// SPDX-License-Identifier: MPL-2.0
// The identifiers that a client's switch sent, as one text for the logbook.
#pragma once

#include "match/jack.h"

#include <jansson.h>

enum { WATCH_SENT_MAX = 3 * CONFIG_VALUE_TEXT_MAX + 2 * CONFIG_PREFIX_TEXT_MAX };

// Appends the text for the field "sent" of one of the hook's answers, and returns all of `out`.
const char *watch_sent_spell(base_buffer *out, const json_t *sent);

// The way back, with the bytes in `arena`. Whatever is damaged is empty.
match_attachment watch_sent_read(const char *text, base_arena *arena);
