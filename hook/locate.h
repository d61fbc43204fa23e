// SPDX-License-Identifier: MPL-2.0
// The command civic-locate: from an IP or MAC address to its lease, and from that to its place.
#pragma once

#include "hook/answers.h"
#include "hook/leases.h"
#include "hook/subnets.h"

namespace hook {

// The client at an address, as a unicast renewal of its lease would show it.
struct Resident {
    // `lease` is null for an address without one. It must outlive this.
    Resident(const isc::asiolink::IOAddress &address, const isc::dhcp::Lease *lease,
             const match_lease &facts, SubnetFinder &subnets);

    Holder holder;
    match_client client{};
    const char *distrust = nullptr; // Why its port does not count, if it does not.
};

// A text that is the same for all leases of one interface: its MAC, or its DUID and IAID.
std::string interfaceOf(const match_lease &facts);

// The fields of civic-locate that tell of the lease itself.
void describeLease(isc::data::Element &result, const Resident &resident);

// It finds leases by their indexes only.
isc::data::ConstElementPtr locate(const isc::data::ConstElementPtr &arguments);

} // namespace hook
