// SPDX-License-Identifier: MPL-2.0
#include "hook/commands.h"

#include "build_config.h"
#include "hook/answers.h"
#include "hook/clients.h"
#include "hook/locate.h"

#include <cc/command_interpreter.h>

using namespace isc::config;
using namespace isc::data;

namespace hook {

namespace {

ConstElementPtr statusAnswer(bool error_fails) {
    match_status status;
    match_reloader_status(match_responder_reloader(responder), &status);
    const ElementPtr result = Element::createMap();
    BASE_BUFFER(hash, 16);
    base_buffer_printf(&hash, MATCH_HASH_FORMAT, status.summary.hash);
    result->set("version", Element::create(CIVIC_VERSION));
    result->set("family", number(serves_ipv4 ? 4 : 6));
    result->set("database", Element::create(match_responder_parameters(responder)->database));
    result->set("loaded", Element::create(status.loaded));
    result->set("hash", textOrNull(status.loaded ? base_buffer_string(&hash) : nullptr));
    result->set("loaded-at", status.loaded ? utc(status.loaded_at) : Element::create());
    result->set("load-milliseconds", number(static_cast<uint64_t>(status.load_milliseconds)));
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

ConstElementPtr lookup(const ConstElementPtr &arguments) {
    Query query(arguments);
    const Bindings bindings;
    match_result match;
    match_by_all_ranks(&match, bindings.source, &query.client());
    return matchAnswer(Element::createMap(), match);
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
    port->set("first-seen-as", asSent(sighting.client->attachment));
    port->set("location", textOrNull(sighting.location));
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
    handle.registerCommandCallout("civic-locate", answer<locate>);
    handle.registerCommandCallout("civic-clients", answer<clients>);
    handle.registerCommandCallout("civic-unmatched", answer<unmatched>);
}

} // namespace hook
