// SPDX-License-Identifier: MPL-2.0
// What every packet callout needs: its arguments, and the options of a packet.
#pragma once

#include "hook/core.h"
#include "hook/log.h"

#include <dhcp/option_int_array.h>
#include <dhcp/pkt.h>
#include <dhcpsrv/shared_network.h>
#include <hooks/hooks_manager.h>
#include <hooks/server_hooks.h>

#include <algorithm>

namespace hook {

const std::string QUERY4 = "query4";
const std::string QUERY6 = "query6";

// Runs a packet callout, unless an earlier hook has decided that Kea skips or drops this step.
template <void (*Body)(isc::hooks::CalloutHandle &)>
int callout(isc::hooks::CalloutHandle &handle) noexcept {
    if (handle.getStatus() != isc::hooks::CalloutHandle::NEXT_STEP_CONTINUE) {
        return 0;
    }
    return guarded(handle, [&] { Body(handle); });
}

inline bool hasCallouts(const std::string &name) {
    return isc::hooks::HooksManager::calloutsPresent(
        isc::hooks::ServerHooks::getServerHooks().getIndex(name));
}

template <typename Value>
Value argument(const isc::hooks::CalloutHandle &handle, const std::string &name) {
    Value value;
    handle.getArgument(name, value);
    return value;
}

// Inside a callout, Pkt::getOption() replaces the option with a copy and frees it. Kea calls that
// to select a subnet or to test a class, so this stops it while we hold views of the query's
// options.
class OptionsStayInPlace {
public:
    explicit OptionsStayInPlace(isc::dhcp::Pkt &query)
        : query_(query), copied_(query.isCopyRetrievedOptions()) {
        query_.setCopyRetrievedOptions(false);
    }
    OptionsStayInPlace(const OptionsStayInPlace &) = delete;
    OptionsStayInPlace &operator=(const OptionsStayInPlace &) = delete;
    ~OptionsStayInPlace() { query_.setCopyRetrievedOptions(copied_); }

private:
    isc::dhcp::Pkt &query_;
    bool copied_;
};

// Inside a callout Pkt::getOption() copies the option, at more than the cost of a whole lookup.
inline const isc::dhcp::Option *findOption(const isc::dhcp::OptionCollection &options,
                                           unsigned code) {
    const auto found = options.find(code);
    return found == options.end() ? nullptr : found->second.get();
}

// Null if the option is of another type. It is much cheaper than a dynamic_cast.
template <typename Type>
const Type *exactly(const isc::dhcp::Option &option) {
    return typeid(option) == typeid(Type) ? static_cast<const Type *>(&option) : nullptr;
}

// An option's bytes; empty if it is absent, or repeated with different ones.
inline base_bytes optionBytes(const isc::dhcp::OptionCollection &options, unsigned code) {
    const auto first = options.lower_bound(code);
    if (first == options.end() || first->first != code) {
        return {};
    }
    const isc::dhcp::OptionBuffer &bytes = first->second->getData();
    for (auto other = std::next(first); other != options.end() && other->first == code; ++other) {
        if (other->second->getData() != bytes) {
            return {};
        }
    }
    return view(bytes);
}

// Whether an option list `code`, which is option 55 or the ORO, has `wanted`. perfdhcp sends a
// second ORO when it is told to ask for more.
template <typename Code>
bool requests(const isc::dhcp::Pkt &query, unsigned code, Code wanted) {
    for (auto at = query.options_.lower_bound(code);
         at != query.options_.end() && at->first == code; ++at) {
        const auto *list = exactly<isc::dhcp::OptionIntArray<Code>>(*at->second);
        if (list && std::count(list->getValues().begin(), list->getValues().end(), wanted) > 0) {
            return true;
        }
    }
    return false;
}

} // namespace hook
