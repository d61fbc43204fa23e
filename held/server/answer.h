// SPDX-License-Identifier: MPL-2.0
// From a request to its answer: who may ask about whom, and what Kea knows.
#pragma once

#include "held/server/inquiry.h"

// Reads any body, and sets either the question in `kea` or the error.
void held_inquiry_begin(held_inquiry *q, const char *path, base_bytes body);

// Once Kea has answered: returns whether `kea` has another question for it.
bool held_inquiry_go_on(held_inquiry *q);

// Appends the answer in the route's form, which an error may change. Logs the outcome, frees Kea's
// answer, and returns the HTTP status.
unsigned held_inquiry_end(held_inquiry *q, base_buffer *out);
