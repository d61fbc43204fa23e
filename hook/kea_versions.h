// SPDX-License-Identifier: MPL-2.0
// Everything that differs between the supported versions of Kea.
#pragma once

#include <config.h>

#include <dhcp/pkt.h>
#include <dhcp/std_option_defs.h>
#include <dhcpsrv/cfg_option.h>
#include <dhcpsrv/client_class_def.h>
#include <dhcpsrv/subnet.h>
#include <hooks/hooks.h>

#include <algorithm>

namespace hook {

extern bool serves_ipv4; // Set by load().

using SubnetView = boost::shared_ptr<const isc::dhcp::Subnet>;

// With "offer-lifetime", a DISCOVER stores a lease too.
constexpr bool OFFERS_MAY_BE_STORED = CIVIC_KEA_RELEASE >= 20306;

constexpr bool HAS_NEVER_SEND = CIVIC_KEA_RELEASE >= 20306;

// Whether some option-data for this code has "never-send".
inline bool cancels([[maybe_unused]] const isc::dhcp::ConstCfgOptionPtr &options,
                    [[maybe_unused]] uint16_t code) {
#if CIVIC_KEA_RELEASE >= 20306
    if (options && !options->empty()) {
        static const std::string spaces[] = {DHCP4_OPTION_SPACE, DHCP6_OPTION_SPACE};
        const isc::dhcp::OptionContainerPtr all = options->getAll(spaces[serves_ipv4 ? 0 : 1]);
        const auto [first, last] = all->get<1>().equal_range(code);
        return std::any_of(first, last, [](const auto &option) { return option.cancelled_; });
    }
#endif
    return false;
}

// Where Kea looks for a client's reservation, in its order. Only "never-send" needs it.
inline std::vector<isc::dhcp::SubnetID>
reservationScopes([[maybe_unused]] const isc::dhcp::Subnet &subnet) {
    std::vector<isc::dhcp::SubnetID> scopes;
#if CIVIC_KEA_RELEASE >= 20306
    if (subnet.getReservationsInSubnet()) {
        scopes.push_back(subnet.getID());
    }
    if (subnet.getReservationsGlobal()) {
        scopes.push_back(isc::dhcp::SUBNET_ID_GLOBAL);
    }
#endif
    return scopes;
}

constexpr bool LATE_CLASS_NEEDS_NO_TEST = CIVIC_KEA_RELEASE >= 20704;

// The classes that Kea tests once it has allocated a lease, in its order. `pool` may be null.
inline isc::dhcp::ClientClasses classesToTestLate(const isc::dhcp::Pkt &query,
                                                  const isc::dhcp::Subnet &subnet,
                                                  const isc::dhcp::PoolPtr &pool) {
    isc::dhcp::NetworkPtr network;
    subnet.getSharedNetwork(network);
#if CIVIC_KEA_RELEASE >= 20704
    const isc::dhcp::ClientClasses *const lists[] = {
        &query.getAdditionalClasses(), pool ? &pool->getAdditionalClasses() : nullptr,
        &subnet.getAdditionalClasses(), network ? &network->getAdditionalClasses() : nullptr};
#else
    const isc::dhcp::ClientClasses *const lists[] = {
        &query.getClasses(true), network ? &network->getRequiredClasses() : nullptr,
        &subnet.getRequiredClasses(), pool ? &pool->getRequiredClasses() : nullptr};
#endif
    isc::dhcp::ClientClasses names;
    for (const isc::dhcp::ClientClasses *list : lists) {
        if (list) {
            std::for_each(list->cbegin(), list->cend(),
                          [&](const auto &name) { names.insert(name); });
        }
    }
    return names;
}

// To pkt4_send and pkt6_send, though not for an INFORM.
constexpr bool PASSES_SUBNET = CIVIC_KEA_RELEASE >= 20600;

// A subnet as an argument of a callout.
template <typename Subnet>
using PassedPtr =
    boost::shared_ptr<std::conditional_t<CIVIC_KEA_RELEASE >= 20705, const Subnet, Subnet>>;

// To leases6_committed.
constexpr bool PASSES_REPLY = CIVIC_KEA_RELEASE >= 30000;

// RFC 9686. Earlier releases have no state with this number.
constexpr bool HAS_REGISTRATION = CIVIC_KEA_RELEASE >= 30000;
constexpr uint32_t STATE_REGISTERED = 4;

} // namespace hook
