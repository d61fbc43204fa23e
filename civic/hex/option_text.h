// SPDX-License-Identifier: MPL-2.0
// Reads an option as dhclient, Kea, Wireshark and perfdhcp print it.
#pragma once

#include "base/findings.h"

enum { CIVIC_OPTION_TEXT_MAX = 256 * 1024 };

// Appends the payload that `text` shows to `payload`: without the DHCPv4 or DHCPv6 option header
// if it has one, and with the pieces of a split option joined.
bool civic_option_text_read(const char *text, base_buffer *payload, base_origin origin,
                            base_findings *findings);
