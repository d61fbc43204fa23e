// SPDX-License-Identifier: MPL-2.0
#include "hook/commands.h"

#include "build_config.h"
#include "hook/core.h"

#include <cc/command_interpreter.h>

#include <cinttypes>
#include <memory>

using namespace isc::config;
using namespace isc::data;

namespace hook {

namespace {

ElementPtr number(uint64_t value) {
    return Element::create(static_cast<long long>(value));
}

ElementPtr textOrNull(const char *text) {
    return text && text[0] ? Element::create(text) : Element::create();
}

ElementPtr utc(time_t time) {
    tm parts{};
    char text[sizeof "2000-01-01T00:00:00Z"] = "";
    strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&time, &parts));
    return Element::create(text);
}

ElementPtr partText(config_part part, base_bytes value) {
    return Element::create(spelled(part, value));
}

ElementPtr selectorText(const config_selector &selector) {
    BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX);
    config_selector_format(&text, &selector);
    return Element::create(base_buffer_string(&text));
}

// The bindings in use, for as long as this lives.
struct Bindings {
    Bindings() = default;
    Bindings(const Bindings &) = delete;
    Bindings &operator=(const Bindings &) = delete;
    ~Bindings() { match_reloader_release(match_responder_reloader(responder)); }

    const match_source *const source = match_reloader_acquire(match_responder_reloader(responder));
};

ConstElementPtr statusAnswer(bool error_fails) {
    match_status status;
    match_reloader_status(match_responder_reloader(responder), &status);
    const ElementPtr result = Element::createMap();
    BASE_BUFFER(hash, 16);
    base_buffer_printf(&hash, "%016" PRIx64, status.summary.hash);
    result->set("version", Element::create(CIVIC_VERSION));
    result->set("database", Element::create(match_responder_parameters(responder)->database));
    result->set("loaded", Element::create(status.loaded));
    result->set("hash", textOrNull(status.loaded ? base_buffer_string(&hash) : nullptr));
    result->set("loaded-at", status.loaded ? utc(status.loaded_at) : Element::create());
    result->set("load-milliseconds", number(static_cast<uint64_t>(status.load_seconds * 1000)));
    result->set("locations", number(status.summary.locations));
    result->set("bindings", number(status.summary.bindings));
    result->set("switches", number(status.summary.switches));
    result->set("invalid", number(status.summary.invalid));
    result->set("last-error", textOrNull(status.last_error));
    const bool has_error = status.last_error[0] != '\0';
    return createAnswer(has_error && error_fails ? CONTROL_RESULT_ERROR : CONTROL_RESULT_SUCCESS,
                        has_error ? status.last_error : "the database is loaded", result);
}

void refuseArguments(const ConstElementPtr &arguments) {
    if (arguments && !arguments->mapValue().empty()) {
        throw std::invalid_argument("this command takes no arguments");
    }
}

ConstElementPtr status(const ConstElementPtr &arguments) {
    refuseArguments(arguments);
    return statusAnswer(false);
}

ConstElementPtr reload(const ConstElementPtr &arguments) {
    refuseArguments(arguments);
    match_reloader_reload(match_responder_reloader(responder));
    return statusAnswer(true);
}

void setFact(match_query &query, const std::string &name, const Element &value) {
    if (value.getType() != Element::string && value.getType() != Element::integer) {
        throw std::invalid_argument("'" + name + "' must be a string or a whole number");
    }
    base_first_error first;
    const std::string text = value.getType() == Element::string ? value.stringValue() : value.str();
    if (!match_query_set(&query, name.c_str(), text.c_str(), base_first_error_start(&first))) {
        throw std::invalid_argument(first.message);
    }
}

ConstElementPtr lookup(const ConstElementPtr &arguments) {
    match_query query{};
    const std::unique_ptr<match_query, void (*)(match_query *)> cleanup(&query, match_query_free);
    const ConstElementPtr facts = arguments ? arguments : Element::createMap();
    for (const auto &[name, value] : facts->mapValue()) {
        if (name == "class" && value->getType() == Element::list) {
            for (const auto &item : value->listValue()) {
                setFact(query, name, *item);
            }
        } else {
            setFact(query, name, *value);
        }
    }
    const Bindings bindings;
    match_result match;
    BASE_BUFFER(reason, MATCH_EXPLANATION_MAX);
    const bool found = match_by_all_ranks(&match, bindings.source, &query.client);
    match_explain(&reason, &match);
    const ElementPtr result = Element::createMap();
    result->set("match", Element::create(found));
    result->set("reason", Element::create(base_buffer_string(&reason)));
    if (found) {
        BASE_BUFFER(payload, CIVIC_PAYLOAD_MAX);
        match_payload(&payload, &match);
        result->set("location", textOrNull(match.entry->name));
        result->set("nameless", Element::create(match.entry->nameless));
        if (match.entry->jack) {
            result->set("jack", Element::create(match.entry->jack));
        }
        result->set("rank", number(match.rank));
        result->set("selector", selectorText(match.selector));
        result->set("what", number(match.entry->what));
        result->set("payload", Element::create(hex(base_buffer_bytes(&payload))));
    }
    return createAnswer(found ? CONTROL_RESULT_SUCCESS : CONTROL_RESULT_EMPTY,
                        base_buffer_string(&reason), result);
}

struct Listing {
    ElementPtr ports = Element::createList();
    std::exception_ptr failure;
};

ElementPtr describe(const match_sighting &sighting) {
    ElementPtr port = Element::createMap();
    port->set("selector", selectorText(sighting.selector));
    port->set("port", partText(CONFIG_PORT, sighting.selector.port));
    if (sighting.device) {
        port->set("switch-format", Element::create(config_switch_format(sighting.device)));
        port->set("misfit", Element::create(sighting.misfit));
    }
    if (sighting.selector.scope != CONFIG_PORT) {
        port->set(config_part_names[sighting.selector.scope],
                  partText(sighting.selector.scope, sighting.selector.value));
    }
    if (sighting.any_vlan.length > 0) {
        port->set("port-on-any-vlan", partText(CONFIG_PORT, sighting.any_vlan));
    }
    const match_attachment &attachment = sighting.client->attachment;
    const ElementPtr sent = Element::createMap();
    if (attachment.port.length > 0) {
        sent->set("port", Element::create("0x" + hex(attachment.port)));
    }
    if (attachment.switch_id.length > 0) {
        sent->set("switch", Element::create("0x" + hex(attachment.switch_id)));
    }
    sent->set("relay", partText(CONFIG_RELAY, config_prefix_key(&attachment.relay)));
    port->set("first-seen-as", sent);
    port->set("count", number(sighting.count));
    port->set("last-seen", utc(sighting.last_seen));
    return port;
}

// An exception must not pass through the C code, which holds a lock.
void addSighting(void *context, const match_sighting *sighting) {
    auto &listing = *static_cast<Listing *>(context);
    try {
        listing.ports->add(describe(*sighting));
    } catch (...) {
        listing.failure = std::current_exception();
    }
}

ConstElementPtr unmatched(const ConstElementPtr &arguments) {
    refuseArguments(arguments);
    Listing listing;
    const uint64_t forgotten = match_unmatched_list(match_responder_unmatched(responder),
                                                    Bindings().source, addSighting, &listing);
    if (listing.failure) {
        std::rethrow_exception(listing.failure);
    }
    const ElementPtr result = Element::createMap();
    result->set("ports", listing.ports);
    result->set("limit", number(MATCH_UNMATCHED_MAX));
    result->set("forgotten", number(forgotten));
    return createAnswer(CONTROL_RESULT_SUCCESS,
                        "ports without a binding: " + std::to_string(listing.ports->size()),
                        result);
}

template <ConstElementPtr (*Command)(const ConstElementPtr &)>
int answer(isc::hooks::CalloutHandle &handle) {
    ConstElementPtr response;
    try {
        ConstElementPtr command;
        ConstElementPtr arguments;
        handle.getArgument("command", command);
        parseCommand(arguments, command);
        if (arguments && arguments->getType() != Element::map) {
            throw std::invalid_argument("'arguments' must be a map");
        }
        response = Command(arguments);
    } catch (const std::exception &error) {
        response = createAnswer(CONTROL_RESULT_ERROR, error.what());
    }
    handle.setArgument("response", response);
    return 0;
}

} // namespace

void registerCommands(isc::hooks::LibraryHandle &handle) {
    handle.registerCommandCallout("civic-status", answer<status>);
    handle.registerCommandCallout("civic-reload", answer<reload>);
    handle.registerCommandCallout("civic-lookup", answer<lookup>);
    handle.registerCommandCallout("civic-unmatched", answer<unmatched>);
}

} // namespace hook
