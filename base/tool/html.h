// SPDX-License-Identifier: MPL-2.0
// Text in a web page.
#pragma once

#include "base/bytes.h"

// Appends text that stays text, in an element or in a quoted attribute.
void base_html_escape(base_buffer *out, base_bytes text);

// Appends such text between two pieces of markup.
void base_html_put(base_buffer *out, const char *markup, const char *text, const char *more_markup);
