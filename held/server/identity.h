// SPDX-License-Identifier: MPL-2.0
// Whom a request is about, and whether the asker may know.
#pragma once

#include "held/server/answer.h"

// Sets the kind and the subject of the question for Kea, by the request's identifiers.
held_error held_identity_choose(held_inquiry *q);

// Whether the address that a call server named has no lease, so that Kea must be asked for the MAC
// too.
bool held_identity_needs_mac(const held_inquiry *q);

// Whether those two answers can be about one device.
held_error held_identity_compare_mac(const json_t *by_address, const json_t *by_mac);

// Whether the lease that Kea has found is that of the device that was named.
held_error held_identity_compare(const held_inquiry *q);

// The address in a field of Kea's answer; without a size if there is none.
config_prefix held_address_in(const json_t *object, const char *key);

// The question that finds the device in Kea's answer again, wherever it goes. False if there is
// none.
bool held_identity_lasting(const json_t *answer, held_question *device);
