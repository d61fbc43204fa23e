// SPDX-License-Identifier: MPL-2.0
// Loading and unloading.
#include "build_config.h"
#include "hook/classes.h"
#include "hook/commands.h"
#include "hook/core.h"
#include "hook/log.h"
#include "hook/notes.h"
#include "hook/statistics.h"
#include "hook/subnets.h"

#include <cc/data.h>
#include <dhcpsrv/cfgmgr.h>

using isc::data::ConstElementPtr;
using isc::data::Element;

namespace hook {

match_responder *responder = nullptr;
match_keeper *keeper = nullptr;
bool serves_ipv4 = true;
bool replies_may_be_parked = false;

namespace {

config_value scalar(const Element &element, std::string &text) {
    config_value value{};
    switch (element.getType()) {
    case Element::boolean:
        value.type = config_value::CONFIG_BOOLEAN;
        value.number = element.boolValue() ? 1 : 0;
        break;
    case Element::integer:
    case Element::real:
        value.type = config_value::CONFIG_NUMBER;
        value.number = element.getType() == Element::real ? element.doubleValue()
                                                          : static_cast<double>(element.intValue());
        break;
    case Element::string:
        text = element.stringValue();
        value.type = config_value::CONFIG_STRING;
        value.string = text.c_str();
        break;
    default:
        break;
    }
    return value;
}

void setParameter(config_parameters &parameters, const std::string &name, const Element &element,
                  base_findings *findings) {
    std::string text;
    config_value value = scalar(element, text);
    std::vector<std::string> texts(element.getType() == Element::list ? element.size() : 0);
    std::vector<config_value> items(texts.size());
    for (size_t i = 0; i < items.size(); i++) {
        items[i] = scalar(*element.listValue()[i], texts[i]);
    }
    if (element.getType() == Element::list) {
        value.type = config_value::CONFIG_LIST;
        value.items = items.data();
        value.count = items.size();
    }
    config_parameters_set(&parameters, name.c_str(), &value, findings);
}

void listen(match_event event, const char *text) {
    guarded("logging", [&] {
        if (event == MATCH_EVENT_LOADED) {
            LOG_INFO(logger, CIVIC_DATABASE_LOADED).arg(text);
        } else if (event == MATCH_EVENT_LOAD_FAILED) {
            LOG_ERROR(logger, CIVIC_DATABASE_FAILED).arg(text);
        } else {
            LOG_WARN(logger, CIVIC_LOCATION_INVALID).arg(text);
        }
    });
}

void start(const ConstElementPtr &given) {
    if (given && given->getType() != Element::map) {
        throw std::invalid_argument("'parameters' must be a map");
    }
    config_parameters parameters;
    config_parameters_default(&parameters);
    base_first_error first;
    base_findings *findings = base_first_error_start(&first);
    if (given) {
        for (const auto &[name, element] : given->mapValue()) {
            setParameter(parameters, name, *element, findings);
        }
    }
    if (findings->errors > 0) {
        config_parameters_free(&parameters);
        throw std::invalid_argument(first.message);
    }
    responder = match_responder_start(&parameters, listen);
    if (responder) {
        keeper = match_keeper_new(match_responder_parameters(responder),
                                  match_responder_reloader(responder));
    }
    if (!keeper) {
        throw std::runtime_error("out of memory or threads");
    }
}

// By now all hooks are loaded.
void onConfigured(isc::hooks::CalloutHandle &) {
    followSubnetChoices();
    replies_may_be_parked = hasCallouts(serves_ipv4 ? "leases4_committed" : "leases6_committed");
    if (replies_may_be_parked && !serves_ipv4 && remembersPorts()) {
        v6::followCommittedLeases();
    }
}

} // namespace

} // namespace hook

extern "C" {

int version() {
    return KEA_HOOKS_VERSION;
}

int multi_threading_compatible() {
    return 1;
}

int load(isc::hooks::LibraryHandle &handle) {
    using namespace hook;
    // Kea would share one copy of the library, and so one database, between two entries for it.
    if (responder) {
        LOG_ERROR(logger, CIVIC_LOAD_FAILED).arg("it is listed twice in hooks-libraries");
        return 1;
    }
    try {
        serves_ipv4 = isc::dhcp::CfgMgr::instance().getFamily() == AF_INET;
        start(handle.getParameters());
        // Kea takes thousands of instructions to call a callout, even one that does nothing.
        if (remembersPorts()) {
            (serves_ipv4 ? v4::registerLeaseCallouts : v6::registerLeaseCallouts)(handle);
        }
        handle.registerCallout(serves_ipv4 ? "dhcp4_srv_configured" : "dhcp6_srv_configured",
                               callout<onConfigured>);
        registerCommands(handle);
        startStatistics();
    } catch (const std::exception &error) {
        LOG_ERROR(logger, CIVIC_LOAD_FAILED).arg(error.what());
        return 1;
    }
    LOG_INFO(logger, CIVIC_LOADED).arg(CIVIC_VERSION);
    return 0;
}

int unload() {
    using namespace hook;
    if (responder) {
        guarded("unload", publishStatistics);
        forgetClasses();
        match_keeper_free(keeper);
        keeper = nullptr;
        match_responder_stop(responder);
        responder = nullptr;
    }
    return 0;
}
}
