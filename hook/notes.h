// SPDX-License-Identifier: MPL-2.0
// When a lease's note changes. A lease is stored only while Kea holds its client's lock.
#pragma once

#include "hook/leases.h"

#include <dhcp/pkt4.h>
#include <dhcp/pkt6.h>

// In DHCPv4, Kea itself stores every note.
namespace hook::v4 {

match_message messageOf(const isc::dhcp::Pkt4 &query);
void registerLeaseCallouts(isc::hooks::LibraryHandle &library);

// match_keeper_settle(), with all leases of the holder's MAC.
bool settle(const Holder &holder, const isc::dhcp::Lease4 &lease, bool is_locked);

} // namespace hook::v4

// In DHCPv6, Kea calls no lease hook for a Request that keeps its lease, and decides only after the
// others whether to answer from its cache. So the hook stores those leases itself.
namespace hook::v6 {

match_message messageOf(const isc::dhcp::Pkt6 &query);
void registerLeaseCallouts(isc::hooks::LibraryHandle &library);

// For pkt6_send: brings the notes up to date that no other callout has.
void settle(isc::hooks::CalloutHandle &handle, const isc::dhcp::Pkt6Ptr &query,
            const isc::dhcp::Pkt6 &reply);

} // namespace hook::v6
