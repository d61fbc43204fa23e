// SPDX-License-Identifier: MPL-2.0
// Text for what takes only ASCII.
#pragma once

#include "base/bytes.h"

// Appends `text` without its accents, and with letters such as ß and ø spelled in ASCII. A
// character that has no such spelling stays as it is.
void base_ascii_spell(base_buffer *out, const char *text);
