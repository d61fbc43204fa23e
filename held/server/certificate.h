// SPDX-License-Identifier: MPL-2.0
// The certificate that new connections get.
#pragma once

#include "held/options.h"

#include <gnutls/abstract.h>

// Takes a chain, a NUL and a key, in PEM. False after logging why not; the last good one stays.
bool held_certificate_set(const held_options *options, base_bytes both);

gnutls_certificate_retrieve_function2 held_certificate_get;
