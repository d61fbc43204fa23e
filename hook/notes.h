// SPDX-License-Identifier: MPL-2.0
// When a lease's note changes. A lease is stored only while Kea holds its client's lock.
#pragma once

#include "hook/leases.h"

#include <dhcp/option6_iaaddr.h>
#include <dhcp/pkt4.h>
#include <dhcp/pkt6.h>

namespace hook {

// Another hook, such as HA, has the callout for committed leases, and may park or drop a reply. Kea
// gives up the client's lock meanwhile.
extern bool replies_may_be_parked;

} // namespace hook

// In DHCPv4, Kea itself stores every note.
namespace hook::v4 {

match_message messageOf(const isc::dhcp::Pkt4 &query);
void registerLeaseCallouts(isc::hooks::LibraryHandle &library);

} // namespace hook::v4

// In DHCPv6, Kea calls no lease hook for a Request that keeps its lease, and decides only after the
// others whether to answer from its cache. So the hook stores those leases itself.
namespace hook::v6 {

match_message messageOf(const isc::dhcp::Pkt6 &query);
void registerLeaseCallouts(isc::hooks::LibraryHandle &library);

// Once all hooks are loaded.
void followCommittedLeases();

// The chosen subnet, or else the one that Kea selects by itself.
SubnetView subnetOf(const isc::dhcp::Pkt6Ptr &query, const std::optional<SubnetView> &chosen);

// The first address or prefix that the reply grants in an IA of this kind, and that `is_wanted`; or
// null.
template <typename Test>
const isc::dhcp::Option6IAAddr *findGranted(const isc::dhcp::Pkt6 &reply, unsigned kind,
                                            Test is_wanted) {
    const auto [first, last] = reply.options_.equal_range(kind);
    for (auto ia = first; ia != last; ++ia) {
        for (const auto &entry : ia->second->getOptions()) {
            const auto *lease = dynamic_cast<const isc::dhcp::Option6IAAddr *>(entry.second.get());
            if (lease && lease->getValid() > 0 && is_wanted(lease->getAddress())) {
                return lease;
            }
        }
    }
    return nullptr;
}

// For pkt6_send: brings the notes up to date that no other callout has.
void settle(isc::hooks::CalloutHandle &handle, const isc::dhcp::Pkt6Ptr &query,
            const isc::dhcp::Pkt6 &reply);

} // namespace hook::v6
