// SPDX-License-Identifier: MPL-2.0
// Whom a request is about, and whether the asker may know.
#pragma once

#include "held/server/inquiry.h"
#include "match/ranks.h"

// Sets the kind and the subject of the question for Kea, by the request's identifiers.
held_error held_identity_choose(held_inquiry *q);

// A call server may name its caller in several ways. Once Kea has answered for the first, this sets
// the question for the next that needs one. `step` starts as 0. False after the last.
bool held_identity_next_check(const held_inquiry *q, size_t *step, held_question *question);

// Whether the answer to that can be about the same device as the first.
held_error held_identity_check(const json_t *first, const held_query *check);

// Whether the lease that Kea has found is that of the device that was named.
held_error held_identity_compare(const held_inquiry *q);

// The rank of the binding in one of Kea's answers.
match_rank held_rank_in(const json_t *answer);
