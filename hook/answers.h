// SPDX-License-Identifier: MPL-2.0
// What the answers of the control commands are made of.
#pragma once

#include "hook/core.h"
#include "hook/kea_versions.h"

#include <cc/data.h>

#include <memory>

namespace hook {

isc::data::ElementPtr number(uint64_t value);
isc::data::ElementPtr textOrNull(const char *text);
isc::data::ElementPtr utc(time_t time);

// Null for an empty value.
isc::data::ElementPtr partText(config_part part, base_bytes value);
isc::data::ElementPtr selectorText(const config_selector &selector);

// The raw "port", "switch" and "relay"; in DHCPv6 also "whole-switch" and "relay-is-behind".
isc::data::ElementPtr asSent(const match_attachment &attachment);

// The client that a command's arguments describe. Throws on one that is wrong.
class Query {
public:
    explicit Query(const isc::data::ConstElementPtr &arguments);

    match_client &client() { return query_.client; }

private:
    match_query query_{};
    std::unique_ptr<match_query, void (*)(match_query *)> cleanup_{&query_, match_query_free};
};

// The bindings in use, for as long as this lives.
struct Bindings {
    Bindings() = default;
    Bindings(const Bindings &) = delete;
    Bindings &operator=(const Bindings &) = delete;
    ~Bindings() { match_reloader_release(match_responder_reloader(responder)); }

    const match_source *const source = match_reloader_acquire(match_responder_reloader(responder));
};

// The payload, in hex.
isc::data::ElementPtr payloadText(const match_result &match);

// Adds the fields of civic-lookup to `result`, with `remark` after the reason, and makes the
// answer.
isc::data::ConstElementPtr matchAnswer(const isc::data::ElementPtr &result,
                                       const match_result &match, const std::string &remark = "");

} // namespace hook
