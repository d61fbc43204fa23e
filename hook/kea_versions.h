// SPDX-License-Identifier: MPL-2.0
// Everything that differs between the supported versions of Kea.
#pragma once

#include <config.h>

#include <dhcpsrv/cfg_option.h>
#include <dhcpsrv/client_class_def.h>
#include <dhcpsrv/subnet.h>
#include <hooks/hooks.h>

#include <algorithm>

namespace hook {

// With "offer-lifetime", a DISCOVER stores a lease too.
constexpr bool OFFERS_MAY_BE_STORED = CIVIC_KEA_RELEASE >= 20306;

constexpr bool HAS_NEVER_SEND = CIVIC_KEA_RELEASE >= 20306;

// Whether some option-data for this code has "never-send".
inline bool cancels([[maybe_unused]] const isc::dhcp::ConstCfgOptionPtr &options,
                    [[maybe_unused]] const std::string &space, [[maybe_unused]] uint16_t code) {
#if CIVIC_KEA_RELEASE >= 20306
    if (options && !options->empty()) {
        const isc::dhcp::OptionContainerPtr all = options->getAll(space);
        const auto [first, last] = all->get<1>().equal_range(code);
        return std::any_of(first, last, [](const auto &option) { return option.cancelled_; });
    }
#endif
    return false;
}

inline bool isTestedLate(const isc::dhcp::ClientClassDef &definition) {
#if CIVIC_KEA_RELEASE >= 20704
    return definition.getAdditional();
#else
    return definition.getRequired();
#endif
}

// The subnet that Kea passes to pkt4_send and pkt6_send: none before 2.6, and const from 2.7.5.
template <typename Subnet>
boost::shared_ptr<const Subnet> passedSubnet([[maybe_unused]] isc::hooks::CalloutHandle &handle,
                                             [[maybe_unused]] const std::string &argument) {
#if CIVIC_KEA_RELEASE >= 20705
    boost::shared_ptr<const Subnet> subnet;
#else
    boost::shared_ptr<Subnet> subnet;
#endif
#if CIVIC_KEA_RELEASE >= 20600
    handle.getArgument(argument, subnet);
#endif
    return subnet;
}

} // namespace hook
