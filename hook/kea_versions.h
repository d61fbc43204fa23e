// SPDX-License-Identifier: MPL-2.0
// Everything that differs between the supported versions of Kea.
#pragma once

#include <config.h>

#include <dhcpsrv/subnet.h>
#include <hooks/hooks.h>

namespace hook {

// With "offer-lifetime", a DISCOVER stores a lease too.
constexpr bool OFFERS_MAY_BE_STORED = CIVIC_KEA_SERIES >= 204;

// The subnet that Kea passes to pkt4_send and pkt6_send: none before 2.6, and const from 3.0.
template <typename Subnet>
boost::shared_ptr<const Subnet> passedSubnet([[maybe_unused]] isc::hooks::CalloutHandle &handle,
                                             [[maybe_unused]] const char *argument) {
#if CIVIC_KEA_SERIES >= 300
    boost::shared_ptr<const Subnet> subnet;
#else
    boost::shared_ptr<Subnet> subnet;
#endif
#if CIVIC_KEA_SERIES >= 206
    handle.getArgument(argument, subnet);
#endif
    return subnet;
}

} // namespace hook
