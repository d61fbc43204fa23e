// SPDX-License-Identifier: MPL-2.0
// The C core, as the C++ files see it.
#pragma once

#include "hook/kea_versions.h"

extern "C" {
#include "base/clock.h"
#include "match/keeper.h"
#include "match/query.h"
#include "match/responder.h"
#include "match/whereabouts.h"
}

#include <asiolink/io_address.h>

#include <string>
#include <vector>

namespace hook {

// These are set between load() and unload(), while Kea runs no callouts.
extern match_responder *responder;
extern match_keeper *keeper;

inline uint32_t now() {
    return static_cast<uint32_t>(time(nullptr));
}

inline bool remembersPorts() {
    return match_responder_parameters(responder)->remembers_ports;
}

inline base_bytes view(const std::vector<uint8_t> &bytes) {
    return base_bytes_at(bytes.data(), bytes.size());
}

inline base_bytes view(const std::string &text) {
    return base_bytes_at(text.data(), text.size());
}

inline config_prefix prefixOf(const isc::asiolink::IOAddress &address) {
    if (address.isV4()) { // toBytes() allocates.
        const uint32_t bytes = htonl(address.toUint32());
        return config_prefix_of(base_bytes_at(&bytes, sizeof bytes));
    }
    return config_prefix_of(view(address.toBytes()));
}

inline std::string hex(base_bytes bytes) {
    std::string digits(2 * bytes.length + 1, '\0');
    base_buffer buffer = base_buffer_over(digits.data(), digits.size());
    base_buffer_hex(&buffer, bytes);
    digits.pop_back();
    return digits;
}

inline std::string spelled(config_part part, base_bytes value) {
    BASE_BUFFER(text, CONFIG_VALUE_TEXT_MAX);
    config_part_format(&text, part, value);
    return base_buffer_string(&text);
}

} // namespace hook
